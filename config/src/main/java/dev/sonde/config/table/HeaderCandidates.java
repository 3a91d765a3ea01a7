package dev.sonde.config.table;

import dev.sonde.model.BadInputException;
import dev.sonde.simulators.text.NumberText;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The top of a file as one separator splits it, and which of its rows could be the header. */
final class HeaderCandidates {
  private static final int ROWS = 200;
  private static final int CHARACTERS = 1 << 20;
  private static final int ROWS_HOWEVER_WIDE = 10;
  // A line that starts with % and a space, or with # unless that begins a spreadsheet's error
  // value, such as #N/A.
  private static final Pattern COMMENT =
      Pattern.compile(
          "(?i)\\s*+(?:#(?!(?:N/?[ADV]|DIV/0!|[A-Z]++[!?])(?:[\\s,;|]|$))#*+|%++(?= |$)) *+");

  private final Separator separator;
  private final List<PackedRow> rows = new ArrayList<>();
  private final List<PackedRow> comments = new ArrayList<>();
  private final List<PackedRow> data;
  private final int extent;

  HeaderCandidates(List<String> lines, Separator separator) {
    this.separator = separator;
    long characters = 0;
    int index = 0;
    while (index < lines.size()
        && rows.size() < (characters < CHARACTERS ? ROWS : ROWS_HOWEVER_WIDE)) {
      String line = lines.get(index);
      var comment = COMMENT.matcher(line);
      if (comment.lookingAt()) {
        addComment(line.substring(comment.end()), ++index);
      } else {
        Optional<PackedRow> row = line.isBlank() ? Optional.empty() : separator.split(lines, index);
        row.filter(cells -> !cells.isEmpty()).ifPresent(rows::add);
        index = row.map(PackedRow::lastLine).orElse(index + 1);
        characters += line.length();
      }
    }
    this.data = rows.stream().filter(HeaderCandidates::hasNumber).toList();
    this.extent = mode(data, PackedRow::extent);
  }

  /** Names with spaces in them stand further apart than that, as COMSOL writes them. */
  private void addComment(String text, int line) {
    separator.split(text, List.of(), line).ifPresent(comments::add);
    List<String> apart = List.of(text.strip().split("\\s{2,}", -1));
    if (separator == Separator.SPACES
        && apart.size() > 1
        && apart.stream().anyMatch(name -> name.contains(" "))) {
      comments.add(new PackedRow(line, apart));
    }
  }

  static boolean isComment(String line) {
    return (line.indexOf('#') >= 0 || line.indexOf('%') >= 0) && COMMENT.matcher(line).lookingAt();
  }

  /** The row of units that follows this header, in a comment or not. */
  Optional<PackedRow> unitsUnder(PackedRow header) {
    return Stream.concat(rows.stream(), comments.stream())
        .filter(row -> row.line() > header.lastLine())
        .min(Comparator.comparingInt(PackedRow::line))
        .filter(
            row ->
                (UnitRows.isMarked(row)
                        && row.extent() <= header.extent()
                        && row.size() >= header.extent())
                    || isBareUnits(row, header));
  }

  /** A word such as A or m may as well be a category's level, so one must stand above a number. */
  private boolean isBareUnits(PackedRow row, PackedRow header) {
    return row.extent() <= header.extent()
        && row.size() >= header.extent()
        && UnitRows.isBare(row)
        && firstData()
            .filter(
                first ->
                    first.line() > row.line()
                        && IntStream.range(0, row.size())
                            .anyMatch(
                                k ->
                                    !CellText.isMissing(row.cell(k))
                                        && CellText.isNumber(first.cell(k))))
            .isPresent();
  }

  /**
   * A header for a table that has none. It takes the place of a row 0, 1, 2, …, which pandas writes
   * above an array.
   */
  PackedRow numbering(Path file) {
    PackedRow first = data.get(0);
    int from = first.cell(0).isEmpty() ? 1 : 0;
    boolean numbered =
        extent > 1
            && data.size() > 1
            && first.extent() == extent
            && IntStream.range(from, extent).allMatch(k -> first.cell(k).equals("" + (k - from)));
    if (numbered && from == 0 && extent == 2) {
      throw new BadInputException(
          "%s:%d: 0 and 1 could be the columns' numbers, or a run; put the columns' names in their place, or above them."
              .formatted(file, first.line()));
    }
    int indexed = numbered ? from : 0;
    return new PackedRow(
        first.line() - (numbered ? 0 : 1),
        IntStream.range(0, extent)
            .mapToObj(k -> k < indexed ? "" : "" + (k + 1 - indexed))
            .toList());
  }

  Separator separator() {
    return separator;
  }

  /** The usual number of cells in a row of data, empty ones included. */
  int width() {
    return mode(data, PackedRow::size);
  }

  /** How many rows this separator splits at all. */
  long splitRows() {
    return rows.stream().filter(row -> row.size() > 1).count();
  }

  /** How many numbers are read with this header, in rows that suit it. */
  long numbersUnder(PackedRow header) {
    return data.stream()
        .filter(row -> row.line() > header.line())
        .filter(row -> row.size() >= header.extent() && row.extent() <= header.extent())
        .mapToLong(row -> row.cells().stream().filter(CellText::isNumber).count())
        .sum();
  }

  Optional<PackedRow> firstData() {
    return data.stream().filter(row -> row.extent() >= extent).findFirst();
  }

  /** The rows that suit the data best as its header; more than one if nothing tells them apart. */
  List<PackedRow> headers() {
    PackedRow first = firstData().orElse(null);
    if (first == null) {
      return List.of();
    }
    List<PackedRow> above = namesAbove(rows);
    List<PackedRow> fitting = bestScoring(above.stream().filter(this::fits).toList());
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
      return List.of(new PackedRow(last(above).line(), names));
    }
    if (hasNumberedNames(first)) {
      return List.of(first);
    }
    // NumPy's savetxt writes the header as a comment.
    List<PackedRow> commented =
        namesAbove(comments).stream()
            .filter(row -> row.extent() == extent || (fits(row) && row.size() == width()))
            .filter(row -> !row.cell(0).endsWith(":"))
            .filter(row -> above.isEmpty() || row.line() > last(above).line())
            .toList();
    return commented.isEmpty() ? List.of() : List.of(last(commented));
  }

  /**
   * The first row of numbers as a header, if it rises or falls as times or positions do. Pandas
   * leaves the first cell of such a header empty.
   */
  List<PackedRow> axis() {
    return firstData()
        .filter(
            row ->
                row.extent() > 1 && namesAbove(rows).stream().allMatch(title -> filled(title) == 1))
        .filter(HeaderCandidates::isMonotone)
        .stream()
        .toList();
  }

  private static boolean isMonotone(PackedRow row) {
    double[] steps =
        IntStream.range(row.cell(0).isEmpty() ? 1 : 0, row.extent())
            .mapToDouble(i -> NumberText.parse(row.cell(i).replace(',', '.')).orElse(Double.NaN))
            .toArray();
    return IntStream.range(1, steps.length)
        .allMatch(i -> (steps[i] - steps[i - 1]) * (steps[1] - steps[0]) > 0);
  }

  /** The likeliest header when none suits the data, or when there are no numbers to go by. */
  Optional<PackedRow> likeliestHeader() {
    return bestScoring(namesAbove(rows)).stream()
        .filter(row -> filled(row) > 1 || extent <= 2)
        .findFirst()
        .or(
            () ->
                rows.isEmpty() && !comments.isEmpty()
                    ? Optional.of(last(comments))
                    : Optional.empty());
  }

  private List<PackedRow> namesAbove(List<PackedRow> candidates) {
    int dataLine = firstData().map(PackedRow::line).orElse(Integer.MAX_VALUE);
    List<PackedRow> names =
        candidates.stream()
            .filter(row -> row.line() < dataLine && !hasNumber(row) && !UnitRows.isMarked(row))
            .filter(row -> !row.cells().stream().allMatch(CellText::isMissing))
            .toList();
    int count = names.size();
    return count > 1
            && filled(names.get(count - 2)) >= Math.max(2, filled(last(names)) - 1)
            && unitsUnder(names.get(count - 2)).isPresent()
        ? names.subList(0, count - 1)
        : names;
  }

  private boolean fits(PackedRow header) {
    // Columns at the end may be empty in most rows, unless spaces separate them.
    return separator == Separator.SPACES ? header.size() == extent : header.extent() >= extent;
  }

  private List<PackedRow> bestScoring(List<PackedRow> candidates) {
    int most = candidates.stream().mapToInt(this::headerScore).max().orElse(0);
    var best = new ArrayList<PackedRow>();
    for (PackedRow row : candidates) {
      if (headerScore(row) == most) {
        if (!data.isEmpty() && !best.isEmpty() && row.line() > last(best).lastLine() + 1) {
          best.clear(); // An empty row sets a title apart.
        }
        best.add(row);
      }
    }
    return best;
  }

  /** Scores a header by the names in it; 0 for a sentence that has more commas than the data. */
  private int headerScore(PackedRow row) {
    return !data.isEmpty() && row.extent() > width() ? 0 : filled(row);
  }

  private boolean hasRowNames(PackedRow header) {
    // After commas, one cell too many is likelier a decimal comma; after run or id, a lost name.
    if (separator == Separator.COMMA || header.cell(0).matches("(?i)run|id")) {
      return false;
    }
    List<String> names =
        data.stream().filter(row -> row.line() > header.line()).map(row -> row.cell(0)).toList();
    return names.stream().noneMatch(CellText::isNumber)
        || IntStream.range(0, names.size()).allMatch(i -> names.get(i).equals("" + (i + 1)));
  }

  /**
   * Whether the first row with numbers is a header all the same, as "run, 400, 410" is: it has a
   * word at the top of a column of numbers.
   */
  private boolean hasNumberedNames(PackedRow first) {
    if (first.cell(0).matches("(?i)run|id")
        && first.extent() > 2
        && isMonotone(new PackedRow(0, first.cells().subList(1, first.size())))) {
      return true;
    }
    List<PackedRow> below = data.stream().filter(row -> row.line() > first.line()).toList();
    for (int column = 0; column < first.size(); column++) {
      int at = column;
      String cell = first.cell(at);
      if (!CellText.isMissing(cell)
          && Character.isLetter(cell.charAt(0))
          && !CellText.isNumber(cell)
          && 2 * below.stream().filter(row -> CellText.isNumber(row.cell(at))).count()
              > below.size()) {
        return true;
      }
    }
    return false;
  }

  private static boolean hasNumber(PackedRow row) {
    return row.cells().stream().anyMatch(CellText::isNumber);
  }

  private static int filled(PackedRow row) {
    return (int) row.cells().stream().filter(cell -> !cell.isEmpty()).count();
  }

  private static PackedRow last(List<PackedRow> rows) {
    return rows.get(rows.size() - 1);
  }

  /** The mode of the measure over the rows; the largest, if there are several. */
  private static int mode(List<PackedRow> rows, ToIntFunction<PackedRow> measure) {
    var counts = new TreeMap<Integer, Integer>();
    rows.forEach(row -> counts.merge(measure.applyAsInt(row), 1, Integer::sum));
    return counts.entrySet().stream()
        .max(Map.Entry.<Integer, Integer>comparingByValue().thenComparing(Map.Entry::getKey))
        .map(Map.Entry::getKey)
        .orElse(0);
  }
}
