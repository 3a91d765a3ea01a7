package dev.sonde.app.export;

import dev.sonde.app.status.PointWarnings;
import dev.sonde.app.status.TableWarnings;
import dev.sonde.app.terminal.Terminal;
import dev.sonde.config.data.RunTable;
import dev.sonde.config.table.CsvWriter;
import dev.sonde.config.table.Table;
import dev.sonde.config.table.TableParts;
import dev.sonde.config.text.TextFormat;
import dev.sonde.engine.ComputeThreads;
import dev.sonde.engine.ProgressNotes;
import dev.sonde.model.BadInputException;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.space.InputSpace;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Writes a row of CSV for each point of a table of any length, in bounded memory and on every core.
 *
 * @param space the inputs that the table gives
 * @param averages whether it may leave a category out
 */
public record PredictionStream(InputSpace space, boolean averages, Terminal terminal) {
  private static final int BLOCKS_PER_CORE = 4;

  /** Reasons to doubt the predictions at some points; {@code places} words the indices of some. */
  public interface Warnings {
    List<String> at(List<Map<String, Double>> points, Function<int[], String> places);
  }

  /**
   * One kind of table. {@code of} gets at most {@code block} points at once, on several threads.
   */
  public record Rows(
      List<String> columns,
      int block,
      Function<List<Map<String, Double>>, List<? extends List<?>>> of,
      Warnings warnings) {}

  /** The first part is checked before the rows are asked for, since that may take a fit. */
  public void write(TableParts parts, Supplier<Rows> kind) {
    TableWarnings warnings = new TableWarnings();
    Rows rows = null;
    long written = 0;
    try (ComputeThreads threads = new ComputeThreads()) {
      // The output is a pipe that may close, and there is then no use in going on.
      for (Optional<Table> part = parts.next();
          part.isPresent() && !terminal.out().checkError();
          part = parts.next()) {
        Table table = part.get();
        List<Map<String, Double>> points =
            averages ? RunTable.pointsToPredict(table, space) : RunTable.points(table, space);
        if (rows == null) {
          rows = kind.get();
          new CsvWriter(terminal.out()).row(rows.columns);
        }
        Function<int[], String> places = TableWarnings.places(table);
        PointWarnings.ofInputs(space, points, places).forEach(warnings::add);
        rows.warnings.at(points, places).forEach(warnings::add);
        int atOnce = rows.block * BLOCKS_PER_CORE * Runtime.getRuntime().availableProcessors();
        for (List<Map<String, Double>> some : split(points, atOnce)) {
          write(split(some, rows.block), rows, threads);
          written += some.size();
          ProgressNotes.note(TextFormat.count(written, "row"));
        }
      }
    } catch (BadInputException e) {
      throw written == 0
          ? e
          : new BadInputException(
              "%s Only the first %s written."
                  .formatted(e.getMessage(), written == 1 ? "row was" : written + " rows were"),
              e);
    }
    terminal.out().flush();
    warnings.all().forEach(warning -> terminal.say("Warning: " + warning));
  }

  private void write(List<List<Map<String, Double>>> blocks, Rows rows, Parallel parallel) {
    parallel
        .map(
            blocks.size(),
            i -> {
              StringBuilder text = new StringBuilder();
              rows.of.apply(blocks.get(i)).forEach(new CsvWriter(text)::row);
              return text.toString();
            })
        .forEach(terminal.out()::write);
  }

  private static <T> List<List<T>> split(List<T> items, int size) {
    return IntStream.iterate(0, from -> from < items.size(), from -> from + size)
        .mapToObj(from -> items.subList(from, Math.min(items.size(), from + size)))
        .toList();
  }
}
