package dev.sonde.app.cli;

import dev.sonde.app.export.ExportOptions;
import dev.sonde.app.export.FieldTables;
import dev.sonde.app.export.GoalExports;
import dev.sonde.app.export.RiskTables;
import dev.sonde.app.export.RunTables;
import dev.sonde.app.export.SensitivityTables;
import dev.sonde.app.python.PythonModule;
import dev.sonde.app.status.AnswerSummaries;
import dev.sonde.app.terminal.Terminal;
import dev.sonde.config.table.CsvWriter;
import dev.sonde.config.text.Spelling;
import dev.sonde.engine.ComputeThreads;
import dev.sonde.engine.study.StoredAnswers;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.goals.plugin.GoalExport;
import dev.sonde.goals.plugin.GoalPlugins;
import dev.sonde.model.BadInputException;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "export",
    header = "Writes a study's runs, checks or answer as CSV, or its emulators as Python.",
    description = {
      "To standard output. It works while the study runs.",
      "",
      "  runs  a row per run: status, inputs, outputs, times, reason of a failure",
      "  loo   each run's outputs beside what the other runs predict for it",
      "  risk    each number's mean, sd and percentiles, under the inputs' distributions",
      "  sobol   first-order and total indices with intervals; with --field, as maps",
      "  shapley each input's share of the variance, also if inputs are correlated",
      "  python  the emulators, as a module that needs only NumPy",
      "",
      "For fields:",
      "  maps    what risk gives, for each cell",
      "  modes   each mode's share of the variance, and its Q²",
      "  r2      each cell's R² on test runs",
      "  misfit  the distance from an observed map, at a sample of inputs",
      "  field   the values of each run"
    })
final class ExportCommand implements Callable<Integer> {

  private static final List<String> NAMES =
      Stream.of(
              RunTables.NAMES,
              SensitivityTables.NAMES,
              RiskTables.NAMES,
              FieldTables.NAMES,
              List.of(PythonModule.NAME),
              GoalExports.names())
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

  /** The help is completed here, since an annotation cannot ask the goals for their tables. */
  @Spec
  void describe(CommandSpec spec) {
    Stream<String> goals = GoalExports.help().stream().map(line -> line.replace("%", "%%"));
    spec.usageMessage()
        .description(
            Stream.concat(Arrays.stream(spec.usageMessage().description()), goals)
                .toArray(String[]::new));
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
      } else if (SensitivityTables.NAMES.contains(what)) {
        new SensitivityTables(stored, options, terminal, csv, threads).write(what);
      } else if (RiskTables.NAMES.contains(what)) {
        new RiskTables(stored, options, terminal, threads).write(what);
      } else if (FieldTables.NAMES.contains(what)) {
        new FieldTables(stored, options, terminal, csv).write(what);
      } else if (what.equals(PythonModule.NAME)) {
        writeModule(stored);
      } else {
        writeAnswer(stored, csv);
      }
    }
    return 0;
  }

  private void writeModule(StoredStudy stored) {
    Snapshot snapshot = stored.snapshot();
    if (snapshot.survival().isPresent()) {
      terminal.say(
          "Warning: Some runs failed, and the module does not know where. It predicts there too; predict gives the chance of success.");
    }
    PythonModule.write(stored.study(), snapshot, terminal.out());
  }

  private void writeAnswer(StoredStudy stored, CsvWriter csv) {
    GoalExport export =
        GoalExports.find(GoalPlugins.of(stored.study()), what)
            .orElseThrow(
                () ->
                    new BadInputException(
                        "%s has no %s, since its goal.type is not %s; export runs or loo."
                            .formatted(
                                dir, what, String.join(" or ", GoalExports.goalTypesWith(what)))));
    Answer answer = StoredAnswers.current(stored, terminal::say);
    AnswerSummaries.of(stored, answer)
        .ifPresent(
            summary -> {
              summary.warnings().forEach(warning -> terminal.say("Warning: " + warning));
              summary.exportNotes(NextSteps.commandsOn(dir)).forEach(terminal::say);
            });
    export.writer().accept(AnswerSummaries.answered(stored, answer), csv);
  }
}
