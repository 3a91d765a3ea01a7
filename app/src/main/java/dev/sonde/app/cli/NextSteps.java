package dev.sonde.app.cli;

import dev.sonde.app.terminal.Terminal;
import dev.sonde.config.study.Study;
import dev.sonde.engine.study.StoredAnswers;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.goals.plugin.FolderCommands;
import dev.sonde.goals.plugin.GoalPlugins;
import dev.sonde.store.Run;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What to type once a study has ended. */
final class NextSteps {

  private NextSteps() {}

  /** How to use the answer of a study that has ended. */
  static String using(StoredStudy stored) {
    Path folder = stored.folder().path();
    Study study = stored.study();
    if (stored.runs().stream().noneMatch(run -> run.status() == Run.Status.SUCCEEDED)) {
      return "  " + Terminal.command("export", folder, "runs");
    }
    return GoalPlugins.of(study)
        .nextSteps(study, StoredAnswers.saved(stored.folder(), study), commandsOn(folder))
        .stream()
        .map(line -> "  " + line)
        .collect(Collectors.joining("\n"));
  }

  static FolderCommands commandsOn(Path folder) {
    return (command, arguments) ->
        Terminal.command(
            Stream.concat(Stream.of(command, folder), Arrays.stream(arguments)).toArray());
  }

  /** How to ask an external study for runs, and tell it their results. */
  static String exchanging(Path folder, Study study) {
    return "  %s > next.csv\n  %s    # run, and a column for each output"
        .formatted(
            Terminal.command("ask", folder, "--count", study.batch().orElse(5)),
            Terminal.command("tell", folder, "results.csv"));
  }
}
