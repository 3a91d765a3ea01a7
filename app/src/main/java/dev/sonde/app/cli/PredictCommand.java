package dev.sonde.app.cli;

import dev.sonde.app.export.PosteriorTable;
import dev.sonde.app.export.PredictionStream;
import dev.sonde.app.export.PredictionTable;
import dev.sonde.app.status.AnswerSummaries;
import dev.sonde.app.status.InputWarnings;
import dev.sonde.app.status.PointWarnings;
import dev.sonde.app.terminal.Terminal;
import dev.sonde.config.study.Study;
import dev.sonde.config.table.Table;
import dev.sonde.config.table.TableParts;
import dev.sonde.engine.resume.CellLayouts;
import dev.sonde.engine.study.StoredAnswers;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.goals.plugin.GoalPlugins;
import dev.sonde.goals.plugin.InferredInputs;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulator.LevelAverage;
import dev.sonde.model.fields.CellStatistic;
import dev.sonde.model.fields.FieldAverage;
import dev.sonde.model.fields.FieldEmulator;
import dev.sonde.model.space.Category;
import dev.sonde.model.space.InputSpace;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "predict", header = "Predicts the outputs at new points, with their errors.")
final class PredictCommand implements Callable<Integer> {
  private static final int BLOCK = 512;
  private static final int CELLS_PER_BLOCK = 100_000;

  static final class Statistics implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Stream.concat(
              Arrays.stream(CellStatistic.values())
                  .map(known -> known.name().toLowerCase(Locale.ROOT)),
              Stream.of(PredictionTable.SUCCESS))
          .iterator();
    }
  }

  private final Terminal terminal;

  @Parameters(index = "0", paramLabel = "DIR", description = "The study folder.")
  Path dir = Path.of("");

  @Parameters(
      index = "1",
      paramLabel = "POINTS",
      description =
          "A table with a column per input; other columns are ignored. A category that it lacks is averaged over. Without any of the parameters that the goal infers, the prediction is under their posterior.")
  Path file = Path.of("");

  @Option(
      names = "--field",
      paramLabel = "NAME",
      description = "Predicts this field instead: a column per cell, and no others.")
  @Nullable String field;

  @Option(
      names = "--stat",
      paramLabel = "STAT",
      completionCandidates = Statistics.class,
      description =
          "Only mean, sd, q025 or q975: of each output, or in a study with a field of each cell. The means alone are much quicker. With success, only the chance that a run succeeds.")
  @Nullable String stat;

  PredictCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  /** The help is put together here, since an annotation cannot ask the goals for their columns. */
  @Spec
  void describe(CommandSpec spec) {
    spec.usageMessage()
        .description(
            "Writes CSV to standard output, a row per point: the inputs, then <output>_mean, _sd, _q025 and _q975 for each output"
                + PredictionTable.goalColumnsHelp().replace("%", "%%")
                + ". A noisy output adds <output>_noise, the sd of repeated runs. Once runs have failed, success is the chance that a run there succeeds. It works while the study runs.");
  }

  @Override
  public Integer call() {
    StoredStudy stored = StoredStudy.read(dir);
    try (TableParts parts = new TableParts(file)) {
      Optional<InferredInputs> inferred =
          PosteriorTable.leftOut(stored.study(), name -> parts.first().find(name).isPresent())
              .filter(any -> !PredictionTable.SUCCESS.equalsIgnoreCase(stat));
      PredictionStream stream =
          new PredictionStream(
              inferred.map(InferredInputs::given).orElse(stored.study().space()),
              inferred.isEmpty(),
              terminal);
      stream.write(
          parts,
          () ->
              inferred
                  .map(given -> posterior(stored, given))
                  .orElseGet(() -> emulated(stored, parts.first())));
    }
    return 0;
  }

  private PredictionStream.Rows emulated(StoredStudy stored, Table first) {
    Study study = stored.study();
    if (PredictionTable.SUCCESS.equalsIgnoreCase(stat)) {
      return chances(stored);
    }
    boolean onlyFields =
        study.outputs().isEmpty() && GoalPlugins.of(study).predictionColumns().isEmpty();
    if (wantsMaps(study) || onlyFields) {
      return maps(stored, first);
    }
    Optional<CellStatistic> only = Optional.ofNullable(stat).map(any -> statistic());
    Snapshot snapshot = stored.snapshot();
    PredictionTable table =
        only.map(statistic -> new PredictionTable(study, snapshot, statistic))
            .orElseGet(
                () ->
                    new PredictionTable(
                        study, snapshot, () -> StoredAnswers.current(stored, terminal::say)));
    return new PredictionStream.Rows(
        table.columns(), BLOCK, table::rows, warnings(stored, snapshot));
  }

  /** In a study with a field, a statistic is that of its cells. */
  private boolean wantsMaps(Study study) {
    return field != null || (stat != null && !study.fields().isEmpty());
  }

  private static PredictionStream.Warnings warnings(StoredStudy stored, Snapshot snapshot) {
    return new PointWarnings(stored.study().space(), snapshot, InputWarnings.of(stored))::at;
  }

  private PredictionStream.Rows posterior(StoredStudy stored, InferredInputs inferred) {
    Study study = stored.study();
    boolean maps = wantsMaps(study) || study.outputs().isEmpty();
    int index = maps ? study.fieldIndex(field) : 0;
    CellStatistic statistic = statistic();
    Answer answer = StoredAnswers.current(stored, terminal::say);
    AnswerSummaries.of(stored, answer)
        .ifPresent(
            summary -> summary.warnings().forEach(warning -> terminal.say("Warning: " + warning)));
    Snapshot snapshot = stored.snapshot();
    PosteriorTable table =
        new PosteriorTable(
            study, inferred, snapshot, answer, Optional.ofNullable(stat).map(any -> statistic));
    if (!maps) {
      return new PredictionStream.Rows(
          table.columns(), 1, points -> points.stream().map(table::row).toList(), table::warnings);
    }
    int cells = snapshot.fields().get(index).emulator().basis().cells();
    return new PredictionStream.Rows(
        cellNames(stored, index, cells),
        1,
        points -> points.stream().map(point -> table.map(index, cells, point, statistic)).toList(),
        table::warnings);
  }

  /** It serves a study of fields, whose tables have no room for the column. */
  private PredictionStream.Rows chances(StoredStudy stored) {
    if (field != null) {
      stored.study().fieldIndex(field); // Refuses a misspelt name.
    }
    Snapshot snapshot = stored.snapshot();
    return new PredictionStream.Rows(
        List.of(PredictionTable.SUCCESS),
        BLOCK,
        points -> {
          LevelAverage average = new LevelAverage(stored.study().space(), points);
          return Arrays.stream(average.means(snapshot.successProbabilities(average.completed())))
              .mapToObj(List::of)
              .toList();
        },
        (points, places) -> List.of());
  }

  private PredictionStream.Rows maps(StoredStudy stored, Table first) {
    int index = stored.study().fieldIndex(field);
    CellStatistic statistic = statistic();
    Snapshot snapshot = stored.snapshot();
    FieldEmulator emulator = snapshot.fields().get(index).emulator();
    InputSpace space = stored.study().space();
    int cells = emulator.basis().cells();
    boolean complete = space.names().stream().allMatch(name -> first.find(name).isPresent());
    return new PredictionStream.Rows(
        cellNames(stored, index, cells),
        Math.max(
            1, Math.min(CELLS_PER_BLOCK / cells, complete ? BLOCK : BLOCK / Category.MOST_LEVELS)),
        points -> {
          LevelAverage average = new LevelAverage(space, points);
          return average.grouped(emulator.predict(average.completed())).stream()
              .map(byLevel -> Arrays.stream(FieldAverage.map(byLevel, statistic)).boxed().toList())
              .toList();
        },
        warnings(stored, snapshot));
  }

  private static List<String> cellNames(StoredStudy stored, int index, int cells) {
    return IntStream.range(0, cells).mapToObj(CellLayouts.of(stored, index, cells)::name).toList();
  }

  private CellStatistic statistic() {
    return PredictionTable.statistic(
        stat == null ? "mean" : stat, "--stat", "mean, sd, q025, q975 or success");
  }
}
