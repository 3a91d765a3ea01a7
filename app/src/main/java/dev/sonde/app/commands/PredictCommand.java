package dev.sonde.app.commands;

import dev.sonde.actors.Threads;
import dev.sonde.app.study.Answers;
import dev.sonde.app.study.CellLayouts;
import dev.sonde.app.study.Predictions;
import dev.sonde.app.study.StoredStudy;
import dev.sonde.app.terminal.Figures;
import dev.sonde.app.terminal.Terminal;
import dev.sonde.config.CellLayout;
import dev.sonde.config.RunTable;
import dev.sonde.config.table.CsvWriter;
import dev.sonde.config.table.Table;
import dev.sonde.model.BadInputException;
import dev.sonde.model.fields.FieldEmulator;
import dev.sonde.model.fields.Statistic;
import dev.sonde.model.goals.HistoryMatch;
import dev.sonde.model.space.Input;
import dev.sonde.model.space.InputSpace;
import dev.sonde.simulators.text.Numbers;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "predict",
    header = "Predicts the outputs at new points, with their errors.",
    description =
        "Writes CSV to standard output, a row per point: the inputs, then <output>_mean, _sd, _q025 and _q975 for each output; for a history match, also implausibility and nroy (1 or 0). It works while the study runs.")
final class PredictCommand implements Callable<Integer> {
  private static final int BLOCK = 512;
  private static final int BLOCKS_AT_ONCE = 16;

  static final class Statistics implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Arrays.stream(Statistic.values())
          .map(known -> known.name().toLowerCase(Locale.ROOT))
          .iterator();
    }
  }

  private final Terminal terminal;

  @Parameters(index = "0", paramLabel = "DIR", description = "The study folder.")
  Path dir = Path.of("");

  @Parameters(
      index = "1",
      paramLabel = "POINTS",
      description = "A table with a column per input; other columns are ignored.")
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
      description = "Of each cell: mean (the default), sd, q025 or q975.")
  @Nullable String stat;

  PredictCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    StoredStudy stored = StoredStudy.read(dir);
    InputSpace space = stored.study().space();
    Table table = Table.read(file);
    List<Map<String, Double>> points = RunTable.points(table, space);
    space.inputs().forEach(input -> warnIfOutside(input, table));
    Optional<HistoryMatch> match = Answers.goal(stored.study(), HistoryMatch.class);
    if (field != null || stat != null || (stored.study().outputs().isEmpty() && match.isEmpty())) {
      maps(stored, points);
      return 0;
    }
    Predictions predictions =
        new Predictions(
            stored.study(), stored.snapshot(), () -> Answers.current(stored, terminal::say));
    CsvWriter csv = new CsvWriter(terminal.out());
    csv.row(predictions.columns());
    try (Threads threads = new Threads()) {
      for (List<Map<String, Double>> part : split(points, BLOCK * BLOCKS_AT_ONCE)) {
        var blocks = split(part, BLOCK);
        threads
            .map(blocks.size(), i -> predictions.rows(blocks.get(i)))
            .forEach(rows -> rows.forEach(csv::row));
      }
    }
    return 0;
  }

  private void maps(StoredStudy stored, List<Map<String, Double>> points) {
    int index = stored.study().fieldIndex(field);
    Statistic statistic =
        Arrays.stream(Statistic.values())
            .filter(known -> known.name().equalsIgnoreCase(stat == null ? "mean" : stat))
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "--stat cannot be %s; use mean, sd, q025 or q975.".formatted(stat)));
    FieldEmulator emulator = stored.snapshot().fields().get(index).emulator();
    CellLayout layout = CellLayouts.of(stored, index, emulator.basis().cells());
    CsvWriter csv = new CsvWriter(terminal.out());
    csv.row(IntStream.range(0, layout.size()).mapToObj(layout::name).toList());
    for (List<Map<String, Double>> block : split(points, BLOCK)) {
      emulator
          .predict(block.stream().map(stored.study().space()::toUnit).toArray(double[][]::new))
          .forEach(
              prediction -> csv.row(Arrays.stream(prediction.map(statistic)).boxed().toList()));
    }
  }

  private static <T> List<List<T>> split(List<T> items, int size) {
    return IntStream.iterate(0, from -> from < items.size(), from -> from + size)
        .mapToObj(from -> items.subList(from, Math.min(items.size(), from + size)))
        .toList();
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
                  Numbers.format(input.lower()),
                  Numbers.format(input.upper()),
                  Figures.count(outside.length, "point"),
                  table.line(outside[0])));
    }
  }
}
