package dev.sonde.app.cli;

import dev.sonde.app.export.NamedFile;
import dev.sonde.app.export.TestFields;
import dev.sonde.app.export.TestRuns;
import dev.sonde.app.run.OpenStudy;
import dev.sonde.app.status.AnswerSummaries;
import dev.sonde.app.status.DataWarnings;
import dev.sonde.app.status.EmulatorChecks;
import dev.sonde.app.status.FidelityText;
import dev.sonde.app.status.FieldFitSummary;
import dev.sonde.app.status.FitSummary;
import dev.sonde.app.status.LevelWarnings;
import dev.sonde.app.status.RunNames;
import dev.sonde.app.terminal.Terminal;
import dev.sonde.config.data.TableJoin;
import dev.sonde.config.reader.FidelityColumn;
import dev.sonde.config.reader.FitTables;
import dev.sonde.config.reader.TableStudy;
import dev.sonde.config.study.Study;
import dev.sonde.config.table.CsvWriter;
import dev.sonde.config.table.Table;
import dev.sonde.config.text.TextFormat;
import dev.sonde.engine.RunText;
import dev.sonde.engine.resume.ImportedRuns;
import dev.sonde.engine.study.CampaignPlans;
import dev.sonde.engine.study.OfflineRefit;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.model.BadInputException;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulator.Accuracy;
import dev.sonde.model.fields.FieldEmulator;
import dev.sonde.model.fields.FieldQuality;
import dev.sonde.model.fields.FieldRuns;
import dev.sonde.simulators.text.NumberText;
import dev.sonde.store.FailedValues;
import dev.sonde.store.Journal;
import dev.sonde.store.Run;
import dev.sonde.store.SavedSnapshot;
import dev.sonde.store.StudyFolder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "fit",
    header = "Fits emulators to a table of runs, with no study file.",
    description =
        "Each input's range is the span of its column. A row with an empty or NA output, or with 1 in a column named failed_flag, is a failed run. Fitting into the same folder again replaces the fit.")
final class FitCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(
      paramLabel = "TABLE",
      arity = "1..*",
      description =
          "A row per run: text, xlsx, NetCDF or HDF5. FILE#NAME names a sheet or a variable. Several are joined side by side, the inputs first.")
  List<Path> files = new ArrayList<>();

  @Option(
      names = "--names",
      paramLabel = "NAME",
      split = ",",
      description =
          "The columns of a table that has no header; by default x1, x2 and so on, and y.")
  List<String> names = new ArrayList<>();

  @Option(
      names = "--dir",
      paramLabel = "DIR",
      required = true,
      description = "The study folder to write.")
  Path dir = Path.of("");

  @Option(
      names = "--output",
      paramLabel = "NAME",
      split = ",",
      description =
          "The outputs; by default the last numeric column, or all those of the later tables.")
  List<String> outputs = new ArrayList<>();

  @Option(
      names = "--inputs",
      paramLabel = "NAME",
      split = ",",
      description =
          "The inputs; by default the other numeric columns, bar labels and bookkeeping, and columns of words that explain an output.")
  List<String> inputs = new ArrayList<>();

  @Option(
      names = "--test",
      paramLabel = "TABLE",
      description =
          "Other runs, not used in the fit, to check it on. Their standardised residuals go to standard output.")
  @Nullable Path test;

  @Option(
      names = "--field",
      paramLabel = "NAME=FILE",
      description =
          "A field: a table with a row per run and a column per cell, a .npy array, or FILE#VARIABLE of NetCDF or HDF5.")
  List<String> fields = new ArrayList<>();

  @Option(
      names = "--test-field",
      paramLabel = "NAME=FILE",
      description = "That field in the runs of --test.")
  List<String> testFields = new ArrayList<>();

  @Option(
      names = "--stochastic",
      description =
          "Says that the simulator gives another result each time; short for --set simulator.stochastic=true.")
  boolean stochastic;

  @Option(
      names = "--fidelity",
      paramLabel = "NAME[=LEVELS]",
      description =
          "The column that says which version of the simulator made each run, as in mesh=coarse,fine. The last level is the truth; by default, the one with the fewest runs.")
  @Nullable String fidelity;

  @Option(
      names = "--failed-values",
      paramLabel = "CODE",
      split = ",",
      description = "Values, such as -9999, that mark a failed run in any output that is a number.")
  List<String> failedValues = new ArrayList<>();

  @Mixin OverrideOptions overrides = new OverrideOptions();

  FitCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    FitTables tables =
        FitTables.read(files, names, inputs, outputs, !fields.isEmpty(), terminal::say);
    Table table = tables.joined();
    Path file = table.file();
    List<String> keys = new ArrayList<>(overrides.values);
    if (stochastic) {
      keys.add("simulator.stochastic=true");
    }
    if (fidelity != null) {
      keys.addAll(0, FidelityColumn.overrides(table, fidelity));
    }
    Study study =
        TableStudy.of(
            tables,
            outputs,
            inputs,
            NamedFile.all("--field", fields),
            codes(),
            keys,
            terminal::say);
    ImportedRuns runs = ImportedRuns.of(study, List.of(table));
    FailedValues codes = CampaignPlans.failedValues(study);
    List<String> failures =
        runs.rows().stream()
            .map(
                row ->
                    row.failure().isEmpty() ? codes.fault(row.outputs()).orElse("") : row.failure())
            .toList();
    if (!failures.contains("")) {
      String first = failures.stream().findFirst().orElse("not ended");
      throw new BadInputException(
          "%s has no row with a value for every output (%s); fill some in, or name others with --output. %s %s."
              .formatted(
                  file,
                  names(study),
                  first.startsWith("no") ? "The first has" : "In the first,",
                  first));
    }
    Optional<TestRuns> testRuns = Optional.ofNullable(test).map(path -> TestRuns.read(path, study));
    testRuns.stream()
        .flatMap(others -> LevelWarnings.averaged(study.space(), others.points()).stream())
        .forEach(warning -> terminal.say("Warning: in the test runs, " + warning));
    Map<String, FieldRuns> testMaps = testFields(study, runs);
    CampaignPlans.checkSize(study, runs.inputs());
    try (OpenStudy open = OpenStudy.at(dir, terminal::say)) {
      StudyFolder folder = open.folder();
      Journal journal = open.journal();
      if (!journal.runs().stream().allMatch(Run::isImported)) {
        throw new BadInputException(
            dir
                + " holds the runs of a study; choose another --dir, or list the table under data.runs in that study.");
      }
      open.admit(study, runs, false, study.text().hocon());
      terminal.say(
          "Fitting %s of %s (%s): %s."
              .formatted(
                  names(study),
                  TextFormat.count(study.space().dimension(), "input"),
                  String.join(", ", study.space().names()),
                  RunText.counts(journal.runs())));
      journal.save(Journal.Fact.STATE, "running");
      folder.discardAnalysis(journal);
      StoredStudy stored = open.stored();
      Snapshot snapshot = OfflineRefit.of(stored, journal);
      SavedSnapshot saved = SavedSnapshot.of(study.emulatorKey(), snapshot);
      journal.atomically(
          () -> {
            journal.save(Journal.Fact.STATE, "done");
            journal.save(Journal.Fact.ENDING, "it was fitted to " + file.getFileName());
          });
      Map<String, Accuracy> tested =
          testRuns
              .filter(others -> !study.outputs().isEmpty())
              .map(others -> others.check(snapshot, new CsvWriter(terminal.out())))
              .orElse(Map.of());
      terminal.out().flush();
      RunNames runNames = RunNames.of(snapshot.results()).byLine(stored.runs(), runs.rows());
      DataWarnings data = DataWarnings.of(stored, runNames);
      for (int j = 0; j < snapshot.outputs().size(); j++) {
        String name = study.outputNames().get(j);
        terminal.say(
            new FitSummary(
                    name,
                    study.space().names(),
                    snapshot.outputs().get(j),
                    Optional.ofNullable(tested.get(name)),
                    EmulatorChecks.of(stored, j, saved.outputs().get(j), runNames, data),
                    data)
                .text());
      }
      for (int j = 0; j < snapshot.fields().size(); j++) {
        String name = study.fieldNames().get(j);
        FieldEmulator emulator = snapshot.fields().get(j).emulator();
        terminal.say(
            FieldFitSummary.of(
                name,
                saved.fields().get(j),
                Optional.ofNullable(testMaps.get(name))
                    .map(others -> FieldQuality.onTestRuns(emulator, others))));
      }
      FidelityText.of(stored, Optional.of(saved)).ifPresent(text -> terminal.say(text.text()));
      data.inputs().forEach(warning -> terminal.say("Warning: " + warning));
      snapshot
          .answer()
          .flatMap(answer -> AnswerSummaries.of(stored, answer))
          .ifPresent(summary -> terminal.say(summary.text()));
      terminal.say("Next:\n" + NextSteps.using(stored));
    }
    return 0;
  }

  private List<Double> codes() {
    return failedValues.stream()
        .map(
            code ->
                NumberText.parse(code.strip()).stream()
                    .filter(Double::isFinite)
                    .findFirst()
                    .orElseThrow(
                        () ->
                            new BadInputException(
                                "--failed-values has %s; give finite numbers, as in --failed-values=-9999,-1."
                                    .formatted(code))))
        .toList();
  }

  private Map<String, FieldRuns> testFields(Study study, ImportedRuns runs) {
    if (test == null ? !testFields.isEmpty() : testFields.isEmpty() && study.outputs().isEmpty()) {
      throw new BadInputException(
          "To test a field, give both --test TABLE and --test-field NAME=FILE.");
    }
    Map<String, FieldRuns> byName = new HashMap<>();
    NamedFile.all("--test-field", testFields)
        .forEach(
            (name, path) -> {
              int index = study.fieldIndex(name);
              FieldRuns others =
                  TestFields.read(
                      TableJoin.read(List.of(Objects.requireNonNull(test)), study.columnNames())
                          .get(0),
                      path,
                      study.space(),
                      runs.layout(name));
              runs.rows().stream()
                  .map(row -> row.fields().get(study.fieldNames().get(index)))
                  .filter(Objects::nonNull)
                  .findFirst()
                  .ifPresent(field -> TestFields.requireCells(path, others.cells(), field.length));
              byName.put(name, others);
            });
    return byName;
  }

  private static String names(Study study) {
    return Stream.concat(study.outputNames().stream(), study.fieldNames().stream())
        .collect(Collectors.joining(", "));
  }
}
