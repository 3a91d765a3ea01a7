package dev.sonde.app.cli;

import dev.sonde.app.export.ExportOptions;
import dev.sonde.app.export.FieldTables;
import dev.sonde.app.export.InversionTables;
import dev.sonde.app.export.MatchTables;
import dev.sonde.app.export.RiskTables;
import dev.sonde.app.export.RunTables;
import dev.sonde.app.export.SobolTables;
import dev.sonde.app.status.AnswerSummaries;
import dev.sonde.app.terminal.Terminal;
import dev.sonde.config.table.CsvWriter;
import dev.sonde.config.text.Spelling;
import dev.sonde.engine.ComputeThreads;
import dev.sonde.engine.study.StoredAnswers;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.goals.invert.InversionGoal;
import dev.sonde.goals.invert.posterior.InversionAnswer;
import dev.sonde.goals.match.HistoryMatchGoal;
import dev.sonde.goals.match.nroy.MatchAnswer;
import dev.sonde.model.BadInputException;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.goal.Goal;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "export",
    header = "Writes a study's runs, checks or answer as CSV.",
    description = {
      "To standard output. It works while the study runs.",
      "",
      "  runs  a row per run: status, inputs, outputs, times, reason of a failure",
      "  loo   each run's outputs beside what the other runs predict for it",
      "  risk    each number's mean, sd and percentiles, under the inputs' distributions",
      "  sobol   first-order and total indices with intervals; with --field, as maps",
      "",
      "For fields:",
      "  maps    what risk gives, for each cell",
      "  modes   each mode's share of the variance, and its Q²",
      "  r2      each cell's R² on test runs",
      "  misfit  the distance from an observed map, at a sample of inputs",
      "  field   the values of each run",
      "",
      "For goal.type = invert:",
      "  summary     each mean, sd and correlation, with its interval and checks",
      "  draws       of those, by chain",
      "  predictive  draws of the unobserved inputs in a new case",
      "  unobserved  each observation's own unobserved inputs",
      "  check       each measurement beside what is predicted for it",
      "",
      "For goal.type = history-match:",
      "  nroy        points spread uniformly over what is not ruled out",
      "  ranges      what is left of each input's range",
      "  pairs       least implausibility and depth, for each pair of inputs",
      "  targets     what each rules out, and the discrepancy that would reconcile it",
      "  best        the runs, the least implausible first",
      "  fractions   the share of the box that was left, against the runs made"
    })
final class ExportCommand implements Callable<Integer> {

  private static final List<String> NAMES =
      Stream.of(
              RunTables.NAMES,
              List.of("sobol"),
              RiskTables.NAMES,
              FieldTables.NAMES,
              InversionTables.NAMES,
              MatchTables.NAMES)
          .flatMap(List::stream)
          .toList();

  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return NAMES.iterator();
    }
  }

  private final Terminal terminal;

  @Parameters(index = "0", paramLabel = "DIR", description = "The study folder.")
  Path dir = Path.of("");

  @Parameters(
      index = "1",
      paramLabel = "WHAT",
      completionCandidates = Names.class,
      description = "One of the tables above.")
  String what = "";

  @Mixin ExportOptions options = new ExportOptions();

  ExportCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    CsvWriter csv = new CsvWriter(terminal.out());
    if (!NAMES.contains(what)) {
      throw new BadInputException(
          "There is no export called %s; %s".formatted(what, Spelling.remedy(what, NAMES)));
    }
    options.refuseThoseNotFor(what);
    StoredStudy stored = StoredStudy.read(dir);
    try (ComputeThreads threads = new ComputeThreads()) {
      if (RunTables.NAMES.contains(what)) {
        new RunTables(stored, csv, threads).write(what);
      } else if (what.equals("sobol")) {
        new SobolTables(stored, options, csv, threads).write();
      } else if (RiskTables.NAMES.contains(what)) {
        new RiskTables(stored, options, terminal, threads).write(what);
      } else if (FieldTables.NAMES.contains(what)) {
        new FieldTables(stored, options, terminal, csv).write(what);
      } else {
        answer(stored, csv);
      }
    }
    return 0;
  }

  private void answer(StoredStudy stored, CsvWriter csv) {
    boolean match = MatchTables.NAMES.contains(what);
    Goal goal = stored.study().goal();
    if (!(match ? goal instanceof HistoryMatchGoal : goal instanceof InversionGoal)) {
      throw new BadInputException(
          "%s has no %s, since its goal.type is not %s; export runs or loo."
              .formatted(dir, what, match ? "history-match" : "invert"));
    }
    Answer answer = StoredAnswers.current(stored, terminal::say);
    AnswerSummaries.of(stored, answer)
        .warnings()
        .forEach(warning -> terminal.say("Warning: " + warning));
    if (answer instanceof MatchAnswer found) {
      if (found.fraction() == 0) {
        terminal.say(
            "The NROY space is empty; %s says why.".formatted(Terminal.command("status", dir)));
      }
      new MatchTables(stored, found, csv).write(what);
    } else {
      new InversionTables(
              (InversionGoal) goal, (InversionAnswer) answer, new Seed(stored.study().seed()), csv)
          .write(what);
    }
  }
}
