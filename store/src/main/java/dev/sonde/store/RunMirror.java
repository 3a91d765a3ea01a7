package dev.sonde.store;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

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
    List<Integer> taken = new ArrayList<>();
    for (int number : numbers) {
      Run entry = entries.get(number);
      RunRecord record = read(number, entry);
      if (record != null && (entry == null || (record.isOf(entry) && record.isAheadOf(entry)))) {
        take(record, number).ifPresent(taken::add);
      } else if (entry != null
          && !RunRecord.of(entry, digests.getOrDefault(number, Map.of())).equals(record)) {
        if (record != null && !record.isOf(entry) && record.run().isInformative()) {
          take(record, free++).ifPresent(taken::add); // The journal has another run of this number.
        }
        changed(number);
      }
    }
    return taken;
  }

  /** A run that the journal has to its end does not need a folder that can be read. */
  private @Nullable RunRecord read(int number, @Nullable Run entry) throws IOException {
    try {
      return files.read(number).orElse(null);
    } catch (IOException e) {
      if (entry == null || entry.status() == Run.Status.RUNNING) {
        throw e;
      }
      return null;
    }
  }

  /**
   * Journals the record under this number, to which its folder moves. Empty if its fields are lost.
   */
  private Optional<Integer> take(RunRecord record, int number) throws IOException {
    Optional<Map<String, double[]>> fields = files.fields(record);
    if (fields.isPresent()) {
      if (number != record.number()) {
        Files.move(folder.runFolder(record.number()), folder.runFolder(number));
      }
      journal.save(record.renumbered(number), fields.get());
    }
    return fields.map(any -> number);
  }
}
