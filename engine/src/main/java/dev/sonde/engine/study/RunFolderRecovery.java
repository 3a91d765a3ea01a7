package dev.sonde.engine.study;

import dev.sonde.config.text.TextFormat;
import dev.sonde.simulators.adoption.AttemptInputs;
import dev.sonde.simulators.staging.AttemptFolder;
import dev.sonde.store.Run;
import dev.sonde.store.StudyFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Takes back the run folders that have neither an entry in the journal nor a record of their own,
 * as the first release left them. Each becomes a run that is out, with the inputs that its folder
 * shows, so the campaign collects its result as after any restart.
 */
public record RunFolderRecovery(StudyFolder folder, List<String> inputs) {
  /**
   * The machine that made them is not known. An empty name would mean that they wait for a slot.
   */
  private static final String HOST = "unknown";

  /** The runs to add to the journal, and the folders that do not show their inputs. */
  public record Found(List<Run> runs, List<Integer> unreadable) {}

  /** It writes nothing. */
  public Found find(List<Run> journalled) {
    Set<Integer> known = journalled.stream().map(Run::number).collect(Collectors.toSet());
    Found found = new Found(new ArrayList<>(), new ArrayList<>());
    for (int number : folder.io(folder::runFolderNumbers)) {
      if (!known.contains(number) && Files.isDirectory(folder.attemptFolder(number, 1))) {
        folder
            .io(() -> read(number))
            .ifPresentOrElse(found.runs::add, () -> found.unreadable.add(number));
      }
    }
    return found;
  }

  /**
   * Renames a folder whose inputs are not known, since a new run of its number would adopt it.
   * Returns a notice.
   */
  public String setAside(int number) {
    Path from = folder.runFolder(number);
    Path to = from.resolveSibling(from.getFileName() + "-unknown-" + System.currentTimeMillis());
    folder.io(() -> Files.move(from, to));
    return "Warning: %s is not in the journal, and does not show values for this study's inputs; it is now %s."
        .formatted(from, to.getFileName());
  }

  /**
   * A warning about the results that came from a folder with other inputs, which the first release
   * recorded after a journal was restored. They are not corrected: a simulator may have rewritten
   * the file.
   */
  public Optional<String> mismatches(List<Run> journalled) {
    List<Integer> numbers =
        journalled.stream()
            .filter(
                run ->
                    run.status() == Run.Status.SUCCEEDED && run.attempts() > 0 && !run.isRemote())
            .filter(this::hasOtherInputs)
            .map(Run::number)
            .toList();
    return numbers.stream()
        .findFirst()
        .map(
            first ->
                "Warning: the journal gives %s other inputs than their folders show, such as %s, so their results may be wrong. Unless the simulator rewrites its inputs file, export the runs, correct those inputs, and give the table as data.runs with a new --dir."
                    .formatted(TextFormat.count(numbers.size(), "run"), folder.runFolder(first)));
  }

  private boolean hasOtherInputs(Run run) {
    Path attempt = folder.attemptFolder(run.number(), run.attempts());
    try {
      return AttemptInputs.proposed(attempt, inputs).isEmpty()
          && AttemptInputs.given(attempt, inputs)
              .filter(given -> !AttemptInputs.isSame(given, run.inputs()))
              .isPresent();
    } catch (IOException unreadable) {
      return false;
    }
  }

  private Optional<Run> read(int number) throws IOException {
    int attempts = 1;
    while (Files.isDirectory(folder.attemptFolder(number, attempts + 1))) {
      attempts++;
    }
    Path last = folder.attemptFolder(number, attempts);
    Optional<Map<String, Double>> values = AttemptInputs.of(last, inputs);
    if (values.isEmpty()) {
      return Optional.empty();
    }
    Run run = Run.launched(number, Run.RECOVERED, values.get(), started(last), HOST);
    while (run.attempts() < attempts) {
      run = run.withNextAttempt(true).on(HOST);
    }
    return Optional.of(run);
  }

  /** Its inputs are written as it starts. */
  private static Instant started(Path attempt) throws IOException {
    Path file =
        Stream.of(AttemptFolder.INPUTS, "request.json")
            .map(attempt::resolve)
            .filter(Files::exists)
            .findFirst()
            .orElse(attempt);
    return Files.getLastModifiedTime(file).toInstant();
  }
}
