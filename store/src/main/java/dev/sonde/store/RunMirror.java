package dev.sonde.store;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Keeps the records in the runs' folders in step with the journal, in both directions. For the
 * journal's writer.
 */
final class RunMirror {
  private final StudyFolder folder;
  private final Journal journal;
  private final RunRecordFiles files;

  /** The runs whose records are behind the journal. */
  private final NavigableSet<Integer> behind = new TreeSet<>();

  RunMirror(StudyFolder folder, Journal journal) {
    this.folder = folder;
    this.journal = journal;
    files = new RunRecordFiles(folder);
  }

  void changed(int run) {
    behind.add(run);
  }

  /** Writes the records that are behind. One that cannot be written waits for the next call. */
  void flush() {
    behind.removeIf(this::write);
  }

  private boolean write(int number) {
    try {
      Optional<Run> run = journal.run(number).filter(own -> !own.isImported());
      if (run.isPresent()) {
        files.write(
            RunRecord.of(run.get(), journal.fieldDigests(number)),
            name -> journal.field(number, name).orElseThrow());
      } else {
        files.delete(number);
      }
      return true;
    } catch (IOException | StoreException e) {
      return false;
    }
  }

  /**
   * Takes into the journal what the records know and it does not, as after it was restored from a
   * copy, and brings the other records up to date. Returns the numbers of the runs that it took.
   */
  List<Integer> reconcile() throws IOException {
    Map<Integer, Run> entries =
        journal.runs().stream().collect(Collectors.toMap(Run::number, run -> run));
    Map<Integer, Map<String, Long>> digests = journal.fieldDigests();
    NavigableSet<Integer> numbers = new TreeSet<>(folder.runFolderNumbers());
    entries.values().stream()
        .filter(run -> !run.isImported())
        .forEach(run -> numbers.add(run.number()));
    int free =
        1
            + Stream.concat(numbers.stream(), entries.keySet().stream())
                .max(Integer::compare)
                .orElse(0);
    Map<Run, RunRecord> taken = new LinkedHashMap<>();
    for (int number : numbers) {
      Run entry = entries.get(number);
      RunRecord record = files.read(number).orElse(null);
      if (record != null && (entry == null || (record.isOf(entry) && record.isAheadOf(entry)))) {
        taken.put(record.run(), record);
      } else if (entry != null
          && !RunRecord.of(entry, digests.getOrDefault(number, Map.of())).equals(record)) {
        changed(number);
        if (record != null && !record.isOf(entry) && record.run().isInformative()) {
          taken.put(
              record.renumbered(free++), record); // The journal has another run of this number.
        }
      }
    }
    List<Integer> saved = new ArrayList<>();
    journal.atomically(
        () ->
            taken.forEach(
                (run, record) ->
                    folder
                        .io(() -> files.fields(record))
                        .ifPresent(
                            fields -> {
                              journal.save(run, fields);
                              saved.add(run.number());
                            })));
    return saved;
  }
}
