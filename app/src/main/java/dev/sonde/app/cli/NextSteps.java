package dev.sonde.app.cli;

import dev.sonde.app.terminal.Terminal;
import dev.sonde.config.study.Study;
import dev.sonde.engine.study.StoredAnswers;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.goals.invert.InversionGoal;
import dev.sonde.goals.match.HistoryMatchGoal;
import dev.sonde.goals.match.nroy.MatchAnswer;
import dev.sonde.store.Run;
import java.nio.file.Path;
import java.util.List;

/** What to type once a study has ended. */
final class NextSteps {
  private static final int MOST_NAMES = 6;

  private NextSteps() {}

  static String using(StoredStudy stored) {
    Path folder = stored.folder().path();
    Study study = stored.study();
    if (stored.runs().stream().noneMatch(run -> run.status() == Run.Status.SUCCEEDED)) {
      return "  " + Terminal.command("export", folder, "runs");
    }
    if (StoredAnswers.saved(stored.folder(), study, MatchAnswer.class)
        .filter(answer -> answer.fraction() == 0)
        .isPresent()) {
      return "  %s    # then mend the targets, their discrepancies or the ranges"
          .formatted(Terminal.command("export", folder, "targets"));
    }
    if (study.goal() instanceof HistoryMatchGoal) {
      return "  %s    # or ranges, pairs, targets, best, fractions"
              .formatted(Terminal.command("export", folder, "nroy"))
          + (study.budget().runs() > 0
              ? ""
              : "\n  %s    # the next wave"
                  .formatted(
                      Terminal.command(
                          "ask",
                          folder,
                          "--count",
                          study.batch().orElse(10 * study.space().dimension()))));
    }
    if (study.goal() instanceof InversionGoal) {
      return "  %s   # or summary, predictive, unobserved, check, runs"
          .formatted(Terminal.command("export", folder, "draws"));
    }
    if (!study.fields().isEmpty()) {
      String field = study.fieldNames().get(0);
      return "  %s\n  %s   # or sobol, modes, runs"
          .formatted(
              Terminal.command("predict", folder, "points.csv", "--field", field),
              Terminal.command("export", folder, "maps", "--field", field));
    }
    List<String> names = study.space().names();
    return "  %s   # a table with %s\n  %s"
        .formatted(
            Terminal.command("predict", folder, "points.csv"),
            names.size() > MOST_NAMES
                ? "a column per input"
                : "the columns " + String.join(", ", names),
            Terminal.command("export", folder, "runs"));
  }

  static String exchanging(Path folder, Study study) {
    return "  %s > next.csv\n  %s    # run, and a column for each output"
        .formatted(
            Terminal.command("ask", folder, "--count", study.batch().orElse(5)),
            Terminal.command("tell", folder, "results.csv"));
  }
}
