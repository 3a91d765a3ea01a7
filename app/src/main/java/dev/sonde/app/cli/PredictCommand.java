package dev.sonde.app.cli;

import dev.sonde.app.export.PosteriorTable;
import dev.sonde.app.export.PredictionTable;
import dev.sonde.app.status.AnswerSummaries;
import dev.sonde.app.status.InputWarnings;
import dev.sonde.app.status.LevelWarnings;
import dev.sonde.app.status.PointWarnings;
import dev.sonde.app.terminal.Terminal;
import dev.sonde.config.data.RunTable;
import dev.sonde.config.study.CellLayout;
import dev.sonde.config.study.Study;
import dev.sonde.config.table.CsvWriter;
import dev.sonde.config.table.Table;
import dev.sonde.config.text.TextFormat;
import dev.sonde.engine.ComputeThreads;
import dev.sonde.engine.resume.CellLayouts;
import dev.sonde.engine.study.StoredAnswers;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.goals.plugin.GoalPlugins;
import dev.sonde.goals.plugin.InferredInputs;
import dev.sonde.model.BadInputException;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulator.LevelAverage;
import dev.sonde.model.fields.CellStatistic;
import dev.sonde.model.fields.FieldAverage;
import dev.sonde.model.fields.FieldEmulator;
import dev.sonde.model.fields.FieldPrediction;
import dev.sonde.model.space.Category;
import dev.sonde.model.space.Input;
import dev.sonde.model.space.InputSpace;
import dev.sonde.simulators.text.NumberText;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Function;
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
  private static final int BLOCKS_AT_ONCE = 16;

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
          "Of each cell: mean (the default), sd, q025 or q975. With success, only the chance that a run succeeds.")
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
    InputSpace space = stored.study().space();
    Table table = Table.read(file);
    Optional<InferredInputs> inferred =
        PosteriorTable.leftOut(stored.study(), name -> table.find(name).isPresent());
    if (inferred.isPresent() && !PredictionTable.SUCCESS.equalsIgnoreCase(stat)) {
      posterior(stored, inferred.get(), table);
      return 0;
    }
    List<Map<String, Double>> points = RunTable.pointsToPredict(table, space);
    warnIfOutside(space, table);
    LevelWarnings.averaged(space, points).forEach(warning -> terminal.say("Warning: " + warning));
    if (PredictionTable.SUCCESS.equalsIgnoreCase(stat)) {
      chances(stored, points);
      return 0;
    }
    boolean onlyFields =
        stored.study().outputs().isEmpty()
            && GoalPlugins.of(stored.study()).predictionColumns().isEmpty();
    if (field != null || stat != null || onlyFields) {
      maps(stored, points, table);
      return 0;
    }
    PredictionTable predictions =
        new PredictionTable(
            stored.study(),
            checkedSnapshot(stored, points, table),
            () -> StoredAnswers.current(stored, terminal::say));
    CsvWriter csv = new CsvWriter(terminal.out());
    csv.row(predictions.columns());
    try (ComputeThreads threads = new ComputeThreads()) {
      for (List<Map<String, Double>> part : split(points, BLOCK * BLOCKS_AT_ONCE)) {
        var blocks = split(part, BLOCK);
        threads
            .map(blocks.size(), i -> predictions.rows(blocks.get(i)))
            .forEach(rows -> rows.forEach(csv::row));
      }
    }
    return 0;
  }

  private void posterior(StoredStudy stored, InferredInputs inferred, Table table) {
    Study study = stored.study();
    List<Map<String, Double>> points = RunTable.points(table, inferred.given());
    warnIfOutside(inferred.given(), table);
    boolean wantsMaps = field != null || stat != null || study.outputs().isEmpty();
    int index = wantsMaps ? study.fieldIndex(field) : 0;
    CellStatistic statistic = statistic();
    Answer answer = StoredAnswers.current(stored, terminal::say);
    AnswerSummaries.of(stored, answer)
        .ifPresent(
            summary -> summary.warnings().forEach(warning -> terminal.say("Warning: " + warning)));
    Snapshot snapshot = stored.snapshot();
    PosteriorTable predictions = new PosteriorTable(study, inferred, snapshot, answer);
    predictions
        .warnings(points, places(table))
        .forEach(warning -> terminal.say("Warning: " + warning));
    CsvWriter csv = new CsvWriter(terminal.out());
    int cells = wantsMaps ? snapshot.fields().get(index).emulator().basis().cells() : 0;
    csv.row(
        wantsMaps
            ? IntStream.range(0, cells)
                .mapToObj(CellLayouts.of(stored, index, cells)::name)
                .toList()
            : predictions.columns());
    try (ComputeThreads threads = new ComputeThreads()) {
      for (List<Map<String, Double>> part : split(points, BLOCKS_AT_ONCE)) {
        threads
            .<List<?>>map(
                part.size(),
                i ->
                    wantsMaps
                        ? predictions.map(index, cells, part.get(i), statistic)
                        : predictions.row(part.get(i)))
            .forEach(csv::row);
      }
    }
  }

  private static Function<int[], String> places(Table table) {
    return rows ->
        "at %s, first on line %d"
            .formatted(TextFormat.count(rows.length, "point"), table.line(rows[0]));
  }

  /** The emulators, after any warnings about their predictions at these points. */
  private Snapshot checkedSnapshot(
      StoredStudy stored, List<Map<String, Double>> points, Table table) {
    Snapshot snapshot = stored.snapshot();
    new PointWarnings(stored.study().space(), snapshot, InputWarnings.of(stored))
        .at(points, places(table))
        .forEach(warning -> terminal.say("Warning: " + warning));
    return snapshot;
  }

  /** It serves a study of fields, whose tables have no room for the column. */
  private void chances(StoredStudy stored, List<Map<String, Double>> points) {
    if (field != null) {
      stored.study().fieldIndex(field); // Refuses a misspelt name.
    }
    LevelAverage average = new LevelAverage(stored.study().space(), points);
    double[] chances = average.means(stored.snapshot().successProbabilities(average.completed()));
    CsvWriter csv = new CsvWriter(terminal.out());
    csv.row(List.of(PredictionTable.SUCCESS));
    Arrays.stream(chances).forEach(chance -> csv.row(List.of(chance)));
  }

  private void maps(StoredStudy stored, List<Map<String, Double>> points, Table table) {
    int index = stored.study().fieldIndex(field);
    CellStatistic statistic = statistic();
    FieldEmulator emulator = checkedSnapshot(stored, points, table).fields().get(index).emulator();
    CellLayout layout = CellLayouts.of(stored, index, emulator.basis().cells());
    CsvWriter csv = new CsvWriter(terminal.out());
    csv.row(IntStream.range(0, layout.size()).mapToObj(layout::name).toList());
    InputSpace space = stored.study().space();
    boolean complete = points.stream().allMatch(point -> point.size() == space.dimension());
    for (List<Map<String, Double>> block :
        split(points, complete ? BLOCK : BLOCK / Category.MOST_LEVELS)) {
      LevelAverage average = new LevelAverage(space, block);
      for (List<FieldPrediction> byLevel : average.grouped(emulator.predict(average.completed()))) {
        csv.row(Arrays.stream(FieldAverage.map(byLevel, statistic)).boxed().toList());
      }
    }
  }

  private CellStatistic statistic() {
    return Arrays.stream(CellStatistic.values())
        .filter(known -> known.name().equalsIgnoreCase(stat == null ? "mean" : stat))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "--stat cannot be %s; use mean, sd, q025, q975 or success.".formatted(stat)));
  }

  private static <T> List<List<T>> split(List<T> items, int size) {
    return IntStream.iterate(0, from -> from < items.size(), from -> from + size)
        .mapToObj(from -> items.subList(from, Math.min(items.size(), from + size)))
        .toList();
  }

  private void warnIfOutside(InputSpace space, Table table) {
    space.inputs().stream()
        .filter(input -> input.category().isEmpty())
        .forEach(input -> warnIfOutside(input, table));
  }

  private void warnIfOutside(Input input, Table table) {
    double[] values = table.numbers(input.name());
    int[] outside =
        IntStream.range(0, values.length).filter(row -> !input.contains(values[row])).toArray();
    if (outside.length > 0) {
      terminal.say(
          "Warning: %s is outside its range [%s, %s] at %s, first on line %d; the emulator is extrapolating there."
              .formatted(
                  input.name(),
                  NumberText.format(input.lower()),
                  NumberText.format(input.upper()),
                  TextFormat.count(outside.length, "point"),
                  table.line(outside[0])));
    }
  }
}
