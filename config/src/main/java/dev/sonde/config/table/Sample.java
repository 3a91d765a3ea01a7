package dev.sonde.config.table;

import dev.sonde.simulators.text.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The top of a file as one separator splits it, and which of its rows could be the header. */
final class Sample {
  private static final int ROWS = 200;
  private static final int CHARACTERS = 1 << 20;
  private static final int ROWS_HOWEVER_WIDE = 10;
  // #N/A and its like are cells.
  private static final Pattern COMMENT =
      Pattern.compile("(?i)\\s*+#(?!(?:N/?[ADV]|DIV/0!|[A-Z]++[!?])(?:[\\s,;|]|$))#*+ *+");
  private static final Pattern UNIT = Pattern.compile("|-+|\\[.*]|\\(.*\\)");

  private final Separator separator;
  private final List<Row> rows = new ArrayList<>();
  private final List<Row> comments = new ArrayList<>();
  private final List<Row> data;
  private final int extent;

  Sample(List<String> lines, Separator separator) {
    this.separator = separator;
    long characters = 0;
    int index = 0;
    while (index < lines.size()
        && rows.size() < (characters < CHARACTERS ? ROWS : ROWS_HOWEVER_WIDE)) {
      String line = lines.get(index);
      var comment = COMMENT.matcher(line);
      if (comment.lookingAt()) {
        separator.split(line.substring(comment.end()), List.of(), ++index).ifPresent(comments::add);
      } else {
        Optional<Row> row = line.isBlank() ? Optional.empty() : separator.split(lines, index);
        row.filter(cells -> !cells.isEmpty()).ifPresent(rows::add);
        index = row.map(Row::lastLine).orElse(index + 1);
        characters += line.length();
      }
    }
    this.data = rows.stream().filter(Sample::hasNumber).toList();
    this.extent = commonest(data, Row::extent);
  }

  static boolean isComment(String line) {
    return COMMENT.matcher(line).lookingAt();
  }

  /** A row such as "[m], -, [kg/s]", or a rule of dashes. */
  static boolean isUnits(Row row) {
    return row.cells().stream().allMatch(UNIT.asMatchPredicate());
  }

  Separator separator() {
    return separator;
  }

  /** The usual number of cells in a row of data, empty ones included. */
  int width() {
    return commonest(data, Row::size);
  }

  /** How many rows this separator splits at all. */
  long splitRows() {
    return rows.stream().filter(row -> row.size() > 1).count();
  }

  /** How many numbers are read with this header, in rows that suit it. */
  long numbersUnder(Row header) {
    return data.stream()
        .filter(row -> row.line() > header.line())
        .filter(row -> row.size() >= header.extent() && row.extent() <= header.extent())
        .mapToLong(row -> row.cells().stream().filter(Cells::isNumber).count())
        .sum();
  }

  Optional<Row> firstData() {
    return data.stream().filter(row -> row.extent() >= extent).findFirst();
  }

  /** The rows that suit the data best as its header; more than one if nothing tells them apart. */
  List<Row> headers() {
    Row first = firstData().orElse(null);
    if (first == null) {
      return List.of();
    }
    List<Row> above = namesAbove(rows);
    List<Row> fitting = fullest(above.stream().filter(this::fits).toList());
    if (!fitting.isEmpty()) {
      return fitting;
    }
    // R's write.table gives its column of row names no header cell.
    if (extent > 1
        && !above.isEmpty()
        && last(above).size() == width() - 1
        && hasRowNames(last(above))) {
      var names = new ArrayList<>(last(above).cells());
      names.add(0, "");
      return List.of(new Row(last(above).line(), names));
    }
    if (hasNumberedNames(first)) {
      return List.of(first);
    }
    // As numpy writes it.
    List<Row> commented =
        namesAbove(comments).stream()
            .filter(row -> row.extent() == extent || (fits(row) && row.size() == width()))
            .filter(row -> above.isEmpty() || row.line() > last(above).line())
            .toList();
    return commented.isEmpty() ? List.of() : List.of(last(commented));
  }

  /**
   * The first row of numbers, if it could be times or positions. Pandas leaves its first cell
   * empty.
   */
  List<Row> axis() {
    return firstData()
        .filter(
            row ->
                row.extent() > 1 && namesAbove(rows).stream().allMatch(title -> filled(title) == 1))
        .filter(Sample::isMonotone)
        .stream()
        .toList();
  }

  private static boolean isMonotone(Row row) {
    double[] steps =
        IntStream.range(row.cell(0).isEmpty() ? 1 : 0, row.extent())
            .mapToDouble(i -> Numbers.parse(row.cell(i).replace(',', '.')).orElse(Double.NaN))
            .toArray();
    return IntStream.range(1, steps.length)
        .allMatch(i -> (steps[i] - steps[i - 1]) * (steps[1] - steps[0]) > 0);
  }

  /** The likeliest header when none suits the data, or when there are no numbers to go by. */
  Optional<Row> fullestNames() {
    return fullest(namesAbove(rows)).stream()
        .filter(row -> filled(row) > 1 || extent <= 2)
        .findFirst()
        .or(
            () ->
                rows.isEmpty() && !comments.isEmpty()
                    ? Optional.of(last(comments))
                    : Optional.empty());
  }

  private List<Row> namesAbove(List<Row> candidates) {
    int dataLine = firstData().map(Row::line).orElse(Integer.MAX_VALUE);
    return candidates.stream()
        .filter(row -> row.line() < dataLine && !hasNumber(row) && !isUnits(row))
        .filter(row -> !row.cells().stream().allMatch(Cells::isMissing))
        .toList();
  }

  private boolean fits(Row header) {
    // Columns at the end may be empty in most rows, unless spaces separate them.
    return separator == Separator.SPACES ? header.size() == extent : header.extent() >= extent;
  }

  private List<Row> fullest(List<Row> candidates) {
    int most = candidates.stream().mapToInt(this::merit).max().orElse(0);
    var best = new ArrayList<Row>();
    for (Row row : candidates) {
      if (merit(row) == most) {
        if (!data.isEmpty() && !best.isEmpty() && row.line() > last(best).lastLine() + 1) {
          best.clear(); // An empty row sets a title apart.
        }
        best.add(row);
      }
    }
    return best;
  }

  /** The names that a row gives, and none if it is a sentence with more commas than the data. */
  private int merit(Row row) {
    return !data.isEmpty() && row.extent() > width() ? 0 : filled(row);
  }

  private boolean hasRowNames(Row header) {
    // After commas, one cell too many is likelier a decimal comma; after run or id, a lost name.
    if (separator == Separator.COMMA || header.cell(0).matches("(?i)run|id")) {
      return false;
    }
    List<String> names =
        data.stream().filter(row -> row.line() > header.line()).map(row -> row.cell(0)).toList();
    return names.stream().noneMatch(Cells::isNumber)
        || IntStream.range(0, names.size()).allMatch(i -> names.get(i).equals("" + (i + 1)));
  }

  /** As in "run, 400, 410": a word at the top of a column of numbers. */
  private boolean hasNumberedNames(Row first) {
    if (first.cell(0).matches("(?i)run|id")
        && first.extent() > 2
        && isMonotone(new Row(0, first.cells().subList(1, first.size())))) {
      return true;
    }
    List<Row> below = data.stream().filter(row -> row.line() > first.line()).toList();
    for (int column = 0; column < first.size(); column++) {
      int at = column;
      String cell = first.cell(at);
      if (!Cells.isMissing(cell)
          && Character.isLetter(cell.charAt(0))
          && !Cells.isNumber(cell)
          && 2 * below.stream().filter(row -> Cells.isNumber(row.cell(at))).count()
              > below.size()) {
        return true;
      }
    }
    return false;
  }

  private static boolean hasNumber(Row row) {
    return row.cells().stream().anyMatch(Cells::isNumber);
  }

  private static int filled(Row row) {
    return (int) row.cells().stream().filter(cell -> !cell.isEmpty()).count();
  }

  private static Row last(List<Row> rows) {
    return rows.get(rows.size() - 1);
  }

  /** Of equally common values, the largest. */
  private static int commonest(List<Row> rows, ToIntFunction<Row> measure) {
    var counts = new TreeMap<Integer, Integer>();
    rows.forEach(row -> counts.merge(measure.applyAsInt(row), 1, Integer::sum));
    return counts.entrySet().stream()
        .max(Map.Entry.<Integer, Integer>comparingByValue().thenComparing(Map.Entry::getKey))
        .map(Map.Entry::getKey)
        .orElse(0);
  }
}
