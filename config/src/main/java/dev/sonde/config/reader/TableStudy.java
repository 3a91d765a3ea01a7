package dev.sonde.config.reader;

import dev.sonde.config.data.Bookkeeping;
import dev.sonde.config.study.Study;
import dev.sonde.config.table.Table;
import dev.sonde.config.text.Spelling;
import dev.sonde.config.text.TextFormat;
import dev.sonde.model.BadInputException;
import dev.sonde.model.space.Category;
import dev.sonde.model.space.Input;
import dev.sonde.simulators.arrays.ArrayFile;
import dev.sonde.simulators.arrays.FilePart;
import dev.sonde.simulators.program.Placeholders;
import dev.sonde.simulators.text.MessageExcerpts;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The study that a table of runs implies: its columns, with the ranges that they span. */
public final class TableStudy {
  private static final int FEWEST_FOR_LEVELS = 6;

  private static final Pattern STOCHASTIC =
      Pattern.compile("(?i)\\s*simulator\\.stochastic\\s*=\\s*(true|yes)\\s*");

  private TableStudy() {}

  /**
   * Makes the study.
   *
   * @param outputs if there are none and no fields, the last numeric column
   * @param inputs if empty, the other numeric columns, and those of words that explain an output
   * @param failedValues the codes that mark a failed run, in any scalar output
   * @param notes hears of each guess that was made
   */
  public static Study of(
      FitTables tables,
      List<String> outputs,
      List<String> inputs,
      Map<String, Path> fields,
      List<Double> failedValues,
      List<String> overrides,
      Consumer<String> notes) {
    Table table = tables.joined();
    if (table.rowCount() == 0) {
      throw new BadInputException(table.file() + " has a header but no runs; add a row for each.");
    }
    List<String> inputColumns = columns(table, inputs);
    List<String> outputColumns = columns(table, outputs);
    List<String> spare = new ArrayList<>(table.columns());
    spare.removeAll(inputColumns);
    spare.removeAll(outputColumns);
    leaveOutBookkeeping(tables, spare, outputColumns, !fields.isEmpty(), notes);
    List<String> inputSide = tables.inputSide(outputColumns);
    List<String> outputSide =
        spare.stream()
            .filter(column -> !inputSide.contains(column) && !isFidelity(column, overrides))
            .toList();
    spare.removeAll(outputSide);
    if (outputs.isEmpty() && !outputSide.isEmpty()) {
      outputColumns = outputSide.stream().filter(table::isNumeric).toList();
    }
    if (outputs.isEmpty() && !outputColumns.isEmpty()) {
      notes.accept(
          "The outputs are the numeric columns that %s lacks: %s; choose among them with --output."
              .formatted(table.file(), String.join(", ", outputColumns)));
    }
    List<String> unused = new ArrayList<>(outputSide);
    unused.removeAll(outputColumns);
    if (!inputs.isEmpty() && !outputs.isEmpty()) {
      unused.addAll(spare);
    }
    if (!unused.isEmpty()) {
      notes.accept("Not used: %s.".formatted(MessageExcerpts.firstOf(unused, 20)));
    }
    if (overrides.stream().anyMatch(STOCHASTIC.asMatchPredicate())
        && spare.remove(Placeholders.SEED)) {
      notes.accept(
          "Left out, as the runs are stochastic: seed. If it is an input, name it in --inputs.");
    }
    List<String> text = spare.stream().filter(column -> !table.isNumeric(column)).toList();
    spare.removeAll(text);
    List<String> eligible =
        spare.stream().filter(column -> !isFidelity(column, overrides)).toList();
    if (outputColumns.isEmpty() && fields.isEmpty() && !eligible.isEmpty()) {
      checkLastIsOutput(tables, eligible);
      outputColumns = List.of(eligible.get(eligible.size() - 1));
      spare.removeAll(outputColumns);
      notes.accept(
          "The output is the last numeric column, %s; name others with --output."
              .formatted(outputColumns.get(0)));
    }
    if (inputs.isEmpty()) {
      List<double[]> scalars =
          outputColumns.stream()
              .map(column -> withoutCodes(table.numbers(column), failedValues))
              .toList();
      List<String> words =
          wordInputs(
              table,
              text,
              spare,
              Stream.concat(
                  scalars.stream(),
                  fields.values().stream().flatMap(path -> WordColumns.responses(table, path))),
              overrides,
              notes);
      inputColumns =
          table.columns().stream()
              .filter(column -> spare.contains(column) || words.contains(column))
              .toList();
    }
    if (!failedValues.isEmpty() && outputColumns.isEmpty() && !fields.isEmpty()) {
      throw new BadInputException(
          "--failed-values is for outputs that are numbers; name one with --output.");
    }
    if (inputColumns.isEmpty() || outputColumns.size() + fields.size() == 0) {
      throw new BadInputException(
          "%s needs a numeric column for at least one input and one output; it has %s."
              .formatted(table.file(), String.join(", ", table.columns())));
    }
    Path file = FilePart.of(table.file()).file().toAbsolutePath().normalize();
    Map<String, Object> keys =
        Map.of(
            "name",
            String.valueOf(file.getFileName())
                .replaceFirst("(?<=.)\\.[^.]*$", "")
                .replaceFirst("(?s)(.{100}).+", "$1"),
            "inputs",
            inputColumns.stream()
                .map(column -> withUnit(table, column, input(table, column, overrides)))
                .toList(),
            "outputs",
            Stream.concat(
                    outputColumns.stream()
                        .map(
                            column ->
                                withUnit(
                                    table,
                                    column,
                                    failedValues.isEmpty()
                                        ? Map.of("name", column)
                                        : Map.of("name", column, "failed-values", failedValues))),
                    fields.keySet().stream().map(name -> Map.of("name", name, "field", true)))
                .toList(),
            "budget",
            Map.of("runs", 0),
            "data",
            tables.keys(fields));
    Study study =
        StudyFile.of(keys, table.file().toString(), overrides, Path.of("").toAbsolutePath());
    FidelityColumn.hints(study.space()).forEach(notes);
    return study;
  }

  /** Makes the study for runs in memory, with inputs x1, x2, … and the output y. */
  public static Study of(double[][] points, List<String> overrides) {
    return StudyFile.of(
        Map.of(
            "name",
            "fit",
            "inputs",
            IntStream.range(0, points[0].length)
                .mapToObj(
                    k -> {
                      String name = "x" + (k + 1);
                      double[] values =
                          Arrays.stream(points).mapToDouble(point -> point[k]).toArray();
                      return isCategory(name, overrides)
                          ? levels(name, values)
                          : Map.of("name", name, "range", range(values));
                    })
                .toList(),
            "outputs",
            List.of(Map.of("name", "y")),
            "simulator",
            Map.of("type", "external"),
            "budget",
            Map.of("runs", 0)),
        "the runs",
        overrides,
        Path.of("").toAbsolutePath());
  }

  static List<String> columns(Table table, List<String> names) {
    return names.stream()
        .map(
            name ->
                table
                    .find(name.strip())
                    .orElseThrow(
                        () ->
                            new BadInputException(
                                "%s has no column %s; %s"
                                    .formatted(
                                        table.file(),
                                        name,
                                        Spelling.remedy(name, table.columns())))))
        .toList();
  }

  /** Refuses to guess where the last column is no likelier to be the output than another. */
  private static void checkLastIsOutput(FitTables tables, List<String> numeric) {
    Path file = tables.parts().get(tables.parts().size() - 1).file();
    if (tables.parts().size() > 1) {
      throw new BadInputException(
          "%s has no numbers in any column that %s lacks; check that it holds the results, or name them with --output."
              .formatted(file, tables.joined().file()));
    }
    if (ArrayFile.isArrayFile(FilePart.of(file))) {
      throw new BadInputException(
          "%s does not say which variables are outputs; name them with --output. It has %s."
              .formatted(file, MessageExcerpts.firstOf(numeric, 20)));
    }
  }

  private static void leaveOutBookkeeping(
      FitTables tables,
      List<String> spare,
      List<String> outputs,
      boolean hasFields,
      Consumer<String> notes) {
    Table table = tables.joined();
    List<String> kept =
        new ArrayList<>(
            tables.parts().stream()
                .flatMap(part -> Bookkeeping.columns(part).stream())
                .distinct()
                .filter(spare::contains)
                .toList());
    List<String> others =
        new ArrayList<>(
            spare.stream()
                .filter(column -> !kept.contains(column) && table.isNumeric(column))
                .toList());
    Optional<String> output =
        outputs.isEmpty() && !hasFields && !others.isEmpty()
            ? Optional.of(others.remove(others.size() - 1))
            : outputs.stream().findFirst();
    kept.removeIf(column -> Bookkeeping.isSweep(table, column, others, output));
    spare.removeAll(kept);
    spare.removeIf(column -> isExported(table, column));
    if (!kept.isEmpty()) {
      notes.accept(
          "Taken for labels or bookkeeping: %s. If one is an input, name the inputs in --inputs."
              .formatted(String.join(", ", kept)));
    }
  }

  private static Map<String, Object> withUnit(
      Table table, String column, Map<String, Object> keys) {
    Map<String, Object> all = new HashMap<>(keys);
    if (!table.unit(column).isEmpty()) {
      all.put("unit", table.unit(column));
    }
    return all;
  }

  /** Whether it is one of the columns that {@code export runs} adds. */
  private static boolean isExported(Table table, String column) {
    return table.columns().containsAll(NameValidator.BOOKKEEPING)
        && (column.equals("status")
            || NameValidator.BOOKKEEPING.contains(column)
            || isRunSeed(table, column));
  }

  /** In an exported table, a study's own input or output comes before the bookkeeping. */
  private static boolean isRunSeed(Table table, String column) {
    return column.equals(Placeholders.SEED)
        && table.columns().indexOf(column) > table.columns().indexOf("reason");
  }

  /** Those of the columns of text that are inputs. The notes hear what became of each. */
  private static List<String> wordInputs(
      Table table,
      List<String> text,
      List<String> numeric,
      Stream<double[]> responses,
      List<String> overrides,
      Consumer<String> notes) {
    List<String> candidates =
        text.stream()
            .filter(
                column -> WordColumns.isCandidate(table, column) && !isFidelity(column, overrides))
            .toList();
    List<String> explaining =
        candidates.isEmpty()
            ? List.of()
            : WordColumns.explaining(
                table,
                candidates,
                numeric.stream().map(column -> spanning(column, table.numbers(column))).toList(),
                responses);
    List<String> taken =
        text.stream()
            .filter(column -> explaining.contains(column) || isCategory(column, overrides))
            .toList();
    BiConsumer<String, Predicate<String>> note =
        (sentence, kind) -> {
          List<String> columns = text.stream().filter(kind).toList();
          if (!columns.isEmpty()) {
            notes.accept(sentence.formatted(String.join(", ", columns)));
          }
        };
    note.accept(
        "Taken as inputs, as their words explain an output: %s. If one is a result of the runs, name the others in --inputs.",
        explaining::contains);
    note.accept(
        "Left out, as their words explain no output: %s. If one is an input, name it in --inputs.",
        column -> candidates.contains(column) && !taken.contains(column));
    note.accept(
        "Left out, as they do not hold numbers: %s.",
        column -> !candidates.contains(column) && !taken.contains(column));
    return taken;
  }

  private static Input spanning(String name, double[] values) {
    List<Double> ends = range(values);
    return Input.uniform(name, ends.get(0), ends.get(1));
  }

  private static double[] withoutCodes(double[] values, List<Double> codes) {
    return Arrays.stream(values).map(value -> codes.contains(value) ? Double.NaN : value).toArray();
  }

  /**
   * Whether an override says that this input's levels have no order, or are those of a fidelity.
   */
  private static boolean isCategory(String name, List<String> overrides) {
    return sets(name, "type", "category", overrides) || isFidelity(name, overrides);
  }

  private static boolean isFidelity(String name, List<String> overrides) {
    return sets(name, "fidelity", "true|yes", overrides);
  }

  private static boolean sets(String input, String key, String values, List<String> overrides) {
    String setting =
        "\\s*inputs\\.\"?%s\"?\\.%s\\s*=\\s*(?i:%s)\\s*"
            .formatted(Pattern.quote(input), key, values);
    return overrides.stream().anyMatch(Pattern.compile(setting).asMatchPredicate());
  }

  private static Map<String, Object> input(Table table, String column, List<String> overrides) {
    List<String> labels =
        isFidelity(column, overrides)
            ? FidelityColumn.levels(table, column)
            : table.isNumeric(column) ? List.of() : WordColumns.labels(table, column);
    if (labels.isEmpty()) {
      double[] values = table.numbers(column);
      return isCategory(column, overrides) ? levels(column, values) : input(column, values);
    }
    if (labels.size() < 2 || labels.size() > Category.MOST_LEVELS) {
      throw new BadInputException(
          "%s: column %s has %s, and an input of words needs from 2 to %d; leave it out of --inputs."
              .formatted(
                  table.file(),
                  column,
                  TextFormat.count(labels.size(), "label"),
                  Category.MOST_LEVELS));
    }
    return Map.of("name", column, "type", CategoryReader.TYPE, "levels", labels);
  }

  private static Map<String, Object> levels(String name, double[] values) {
    return Map.of(
        "name",
        name,
        "levels",
        Arrays.stream(values)
            .filter(Double::isFinite)
            .map(x -> x + 0.0)
            .distinct()
            .sorted()
            .boxed()
            .toList());
  }

  /**
   * The keys of the input that a column of numbers implies. Two values in many rows are taken for
   * levels.
   */
  private static Map<String, Object> input(String name, double[] values) {
    boolean twoLevels =
        values.length >= FEWEST_FOR_LEVELS
            && Arrays.stream(values).distinct().count() == 2
            && Arrays.stream(values).allMatch(Double::isFinite);
    return Map.of("name", name, twoLevels ? "levels" : "range", range(values));
  }

  /** The span of the values, widened about them if they hardly vary. */
  private static List<Double> range(double[] values) {
    DoubleSummaryStatistics span =
        Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
    if (span.getCount() == 0) {
      return List.of(0.0, 1.0);
    }
    double lower = span.getMin();
    double upper = span.getMax();
    if (upper - lower > 1e-9 * Math.abs(lower)) {
      return List.of(lower, upper);
    }
    double margin = upper > lower ? 1e-9 * Math.abs(lower) : lower == 0 ? 0.5 : Math.abs(lower) / 2;
    return List.of(lower - margin, upper + margin);
  }
}
