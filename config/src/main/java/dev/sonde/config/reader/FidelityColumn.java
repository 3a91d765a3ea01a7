package dev.sonde.config.reader;

import com.typesafe.config.ConfigUtil;
import dev.sonde.config.table.Table;
import dev.sonde.config.text.LevelText;
import dev.sonde.model.space.Fidelity;
import dev.sonde.model.space.InputSpace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The column of a table of runs that says which version of the simulator made each. */
public final class FidelityColumn {
  private static final Pattern LIKELY_NAME =
      Pattern.compile("(?i)(.*[_ -])?(fidelity|mesh|resolution|grid)([_ -].*)?");

  private FidelityColumn() {}

  /** The overrides that {@code NAME} or {@code NAME=LEVEL,LEVEL} stands for. */
  public static List<String> overrides(Table table, String option) {
    String[] parts = option.split("=", 2);
    String column = TableStudy.columns(table, List.of(parts[0])).get(0);
    String key = "inputs." + ConfigUtil.quoteString(column);
    List<String> overrides = new ArrayList<>(List.of(key + ".fidelity=true"));
    if (parts.length > 1) {
      overrides.add(
          Arrays.stream(parts[1].split(",", -1))
              .map(label -> ConfigUtil.quoteString(label.strip()))
              .collect(Collectors.joining(",", key + ".levels=[", "]")));
    }
    return overrides;
  }

  /** Its labels, the one with the fewest runs last. */
  static List<String> levels(Table table, String column) {
    Map<Double, Long> runs =
        IntStream.range(0, table.rowCount())
            .mapToObj(row -> LevelText.level(table.text(row, column)).value())
            .collect(Collectors.groupingBy(value -> value, Collectors.counting()));
    return WordColumns.labels(table, column).stream()
        .sorted(
            Comparator.comparingLong(
                label -> -runs.getOrDefault(LevelText.level(label).value(), 0L)))
        .toList();
  }

  /** A hint for each input that looks like a fidelity, in a study that has none. */
  static List<String> hints(InputSpace space) {
    return space.inputs().stream()
        .filter(input -> space.fidelity().isEmpty() && LIKELY_NAME.matcher(input.name()).matches())
        .filter(
            input ->
                input.levels().filter(levels -> levels.count() <= Fidelity.MOST_LEVELS).isPresent())
        .map(
            input ->
                "The checks pool the levels of %s. If one of them is the truth, and the others are cheaper versions of it, add --fidelity %1$s."
                    .formatted(input.name()))
        .toList();
  }
}
