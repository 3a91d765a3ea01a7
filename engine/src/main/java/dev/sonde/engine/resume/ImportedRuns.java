package dev.sonde.engine.resume;

import dev.sonde.config.data.FieldTable;
import dev.sonde.config.data.RunTable;
import dev.sonde.config.data.RunTable.Row;
import dev.sonde.config.data.TableJoin;
import dev.sonde.config.study.CellLayout;
import dev.sonde.config.study.Study;
import dev.sonde.config.table.Table;
import dev.sonde.config.text.TextFormat;
import dev.sonde.engine.requests.ToldResults;
import dev.sonde.model.BadInputException;
import dev.sonde.model.space.InputSpace;
import dev.sonde.store.FailedValues;
import dev.sonde.store.FieldBytes;
import dev.sonde.store.Run;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The rows of a study's tables, set against the runs that its journal has.
 *
 * @param layouts by field, as the file of its values has it
 */
public record ImportedRuns(
    List<String> outputs, List<String> fields, List<Row> rows, Map<String, CellLayout> layouts) {
  /** Two rows are the same run if these are equal. A failed run has no outputs and no digests. */
  private record Content(
      Map<String, Double> inputs, Map<String, Double> outputs, Map<String, Long> digests) {}

  record Import(Run run, Map<String, double[]> fields) {}

  /** The notes hear how any tables were joined. */
  public static ImportedRuns of(Study study, Consumer<String> notes) {
    return of(
        study,
        TableJoin.completed(
            TableJoin.read(study.tables(), study.columnNames()),
            Stream.concat(study.space().names().stream(), study.outputNames().stream()).toList(),
            notes));
  }

  public static ImportedRuns of(Study study, List<Table> tables) {
    List<Row> rows = new ArrayList<>();
    Map<String, CellLayout> layouts = new HashMap<>();
    for (int t = 0; t < tables.size(); t++) {
      Map<String, FieldTable> values = new LinkedHashMap<>();
      for (Study.Field field : study.fields()) {
        List<Path> files = study.fieldTables().getOrDefault(field.name(), List.of());
        if (files.size() != tables.size()) {
          throw new BadInputException(
              "data.fields.%s has %s; give one for each of the %s of runs in data.runs."
                  .formatted(
                      field.name(),
                      TextFormat.count(files.size(), "file"),
                      TextFormat.count(tables.size(), "set")));
        }
        CellLayout known =
            field
                .listed()
                .filter(own -> !own.names().isEmpty() || own.grid() != null)
                .orElse(layouts.getOrDefault(field.name(), CellLayout.named(List.of())));
        FieldTable table = FieldTable.read(files.get(t), tables.get(t), known);
        values.put(field.name(), table);
        layouts.putIfAbsent(field.name(), table.layout());
      }
      rows.addAll(RunTable.runs(tables.get(t), study.space(), study.outputNames(), values));
    }
    return new ImportedRuns(
        study.outputNames(),
        study.fieldNames(),
        RunTable.withValidFields(rows, study.fields()),
        layouts);
  }

  /** Of no cells if its file says nothing of them. */
  public CellLayout layout(String field) {
    return layouts.getOrDefault(field, CellLayout.named(List.of()));
  }

  public List<Map<String, Double>> inputs() {
    return rows.stream().map(Row::inputs).toList();
  }

  /** Imported runs whose rows have since been edited or removed. */
  List<Run> goneFrom(List<Run> stored, Map<Integer, Map<String, Long>> digests) {
    Map<Content, Integer> copies = new HashMap<>();
    rows.forEach(row -> copies.merge(content(row), 1, Integer::sum));
    List<Run> gone = new ArrayList<>();
    for (Run run : stored) {
      if (run.isImported() && copies.merge(content(run, digests), -1, Integer::sum) < 0) {
        gone.add(run);
      }
    }
    return gone;
  }

  /** The runs that were asked for, and whose results are now among the rows. */
  List<Run> answering(List<Run> stored, InputSpace space) {
    return stored.stream()
        .filter(
            run ->
                run.isAwaited()
                    && rows.stream()
                        .anyMatch(
                            row ->
                                ToldResults.isNear(space, run, row.inputs(), ToldResults.ROUNDING)))
        .toList();
  }

  /**
   * As {@link #answering}, for a stochastic study: it may ask for the point of an old row again, so
   * each new row answers one run.
   */
  List<Run> answeringOnce(
      List<Run> stored, Map<Integer, Map<String, Long>> digests, InputSpace space) {
    List<Row> unused = unmatched(stored, digests);
    List<Run> answered = new ArrayList<>();
    for (Run run : stored.stream().filter(Run::isAwaited).toList()) {
      Optional<Row> answer =
          unused.stream()
              .filter(row -> ToldResults.isNear(space, run, row.inputs(), ToldResults.ROUNDING))
              .findFirst();
      if (answer.isPresent()) {
        unused.remove(answer.get());
        answered.add(run);
      }
    }
    return answered;
  }

  /** The rows to import. They keep their own numbers if none of those is missing or taken. */
  List<Import> missingFrom(List<Run> stored, Map<Integer, Map<String, Long>> digests) {
    List<Row> missing = unmatched(stored, digests);
    Set<Integer> numbers =
        stored.stream().map(Run::number).collect(Collectors.toCollection(HashSet::new));
    int next = numbers.stream().max(Integer::compare).orElse(0) + 1;
    boolean ownNumbers =
        missing.stream().allMatch(row -> row.number().map(numbers::add).orElse(false));
    List<Import> runs = new ArrayList<>();
    for (Row row : missing) {
      Run run =
          Run.imported(
              ownNumbers ? row.number().orElseThrow() : next++,
              row.inputs(),
              row.outputs(),
              row.failure());
      runs.add(new Import(run, row.failure().isEmpty() ? row.fields() : Map.of()));
    }
    return runs;
  }

  private List<Row> unmatched(List<Run> stored, Map<Integer, Map<String, Long>> digests) {
    Map<Content, Integer> copies = new HashMap<>();
    stored.forEach(run -> copies.merge(content(run, digests), 1, Integer::sum));
    List<Row> unmatched = new ArrayList<>();
    for (Row row : rows) {
      if (copies.merge(content(row), -1, Integer::sum) < 0) {
        unmatched.add(row);
      }
    }
    return unmatched;
  }

  private static Content content(Row row) {
    if (!row.failure().isEmpty()) {
      return new Content(row.inputs(), Map.of(), Map.of());
    }
    return new Content(row.inputs(), row.outputs(), FieldBytes.digests(row.fields()));
  }

  private Content content(Run run, Map<Integer, Map<String, Long>> digests) {
    // Codes are applied after the import, so such a run is still its row.
    if (run.status() != Run.Status.SUCCEEDED && !FailedValues.hasFailed(run)) {
      return new Content(run.inputs(), Map.of(), Map.of());
    }
    Map<String, Double> values = new HashMap<>(run.outputs());
    values.keySet().retainAll(outputs);
    Map<String, Long> own = new HashMap<>(digests.getOrDefault(run.number(), Map.of()));
    own.keySet().retainAll(fields);
    return new Content(run.inputs(), values, own);
  }
}
