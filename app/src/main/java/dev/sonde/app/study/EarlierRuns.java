package dev.sonde.app.study;

import dev.sonde.config.RunTable;
import dev.sonde.config.RunTable.Row;
import dev.sonde.config.Study;
import dev.sonde.config.table.Table;
import dev.sonde.store.Run;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The rows of a study's tables, set against the runs that its journal has. */
public record EarlierRuns(List<String> outputs, List<Row> rows) {
  /** Two rows are the same run if these are equal. A failed run's outputs are empty. */
  private record Content(Map<String, Double> inputs, Map<String, Double> outputs) {}

  public static EarlierRuns of(Study study) {
    return of(study, study.tables().stream().map(Table::read).toList());
  }

  public static EarlierRuns of(Study study, List<Table> tables) {
    return new EarlierRuns(
        study.outputNames(),
        tables.stream()
            .flatMap(table -> RunTable.runs(table, study.space(), study.outputNames()).stream())
            .toList());
  }

  /** Imported runs whose rows have since been edited or removed. */
  List<Run> goneFrom(List<Run> stored) {
    Map<Content, Integer> copies = new HashMap<>();
    rows.forEach(row -> copies.merge(content(row), 1, Integer::sum));
    List<Run> gone = new ArrayList<>();
    for (Run run : stored) {
      if (run.isImported() && copies.merge(content(run), -1, Integer::sum) < 0) {
        gone.add(run);
      }
    }
    return gone;
  }

  /** The rows to import. They keep their own numbers if none of those is missing or taken. */
  List<Run> missingFrom(List<Run> stored) {
    List<Row> missing = unmatched(stored);
    Set<Integer> numbers =
        stored.stream().map(Run::number).collect(Collectors.toCollection(HashSet::new));
    int next = numbers.stream().max(Integer::compare).orElse(0) + 1;
    boolean ownNumbers =
        missing.stream().allMatch(row -> row.number().map(numbers::add).orElse(false));
    List<Run> runs = new ArrayList<>();
    for (Row row : missing) {
      runs.add(
          Run.imported(
              ownNumbers ? row.number().orElseThrow() : next++,
              row.inputs(),
              row.outputs(),
              row.failure()));
    }
    return runs;
  }

  private List<Row> unmatched(List<Run> stored) {
    Map<Content, Integer> copies = new HashMap<>();
    stored.forEach(run -> copies.merge(content(run), 1, Integer::sum));
    List<Row> unmatched = new ArrayList<>();
    for (Row row : rows) {
      if (copies.merge(content(row), -1, Integer::sum) < 0) {
        unmatched.add(row);
      }
    }
    return unmatched;
  }

  private static Content content(Row row) {
    return new Content(row.inputs(), row.failure().isEmpty() ? row.outputs() : Map.of());
  }

  private Content content(Run run) {
    Map<String, Double> values =
        new HashMap<>(run.status() == Run.Status.SUCCEEDED ? run.outputs() : Map.of());
    values.keySet().retainAll(outputs);
    return new Content(run.inputs(), values);
  }
}
