package dev.sonde.simulators.text;

import dev.sonde.model.BadInputException;
import dev.sonde.model.Limits;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The numbers of a field that is saved as text, below any lines of words. */
final class FieldText {
  private static final Pattern HOLE =
      Pattern.compile("(?i)|na|n/a|#n/?[adv]|#[a-z/0]+[!?]|null|none|--?");

  /** A spreadsheet's error values start like a comment. */
  private static final Pattern COMMENT =
      Pattern.compile("\\s*#(?!N/?[ADV]\\b|[A-Z/0]+[!?])|\"?sep=.\"?\\s*$");

  private static final Pattern NO_DATA = Pattern.compile("(?i)\\s*nodata_value\\s+(\\S+)\\s*");
  private static final Pattern SPACES = Pattern.compile("[\\s\\u00A0]+");
  private static final Pattern DECIMAL_COMMA =
      Pattern.compile("[+\\-−]?\\d+,\\d+(?:[eE][+-]?\\d+)?");
  private static final Pattern QUOTED_COMMA =
      Pattern.compile("(?:^|,) *\"([+\\-−]?[\\d.]++,[\\d.,]++)\"");
  private static final Pattern LONE_NUMBER =
      Pattern.compile("\\s*[+\\-−]?\\d+(?:,\\d+(?:[eE][+-]?\\d+)?)?\\s*");

  /** A number that is misspelt, or has overflowed its Fortran format. */
  private static final Pattern NEARLY_A_NUMBER =
      Pattern.compile("\\*+|[(<>~≈]?[+\\-−]?\\p{Nd}[^\\p{L}:/]*");

  /**
   * @param padded whether its last cell is empty
   */
  private record Line(double[] values, boolean blank, boolean padded) {}

  private final Path file;
  private final List<String> lines;
  private final String separator;
  private final List<Line> rows = new ArrayList<>();
  private boolean points;
  private boolean commas;

  private FieldText(Path file) {
    this.file = file;
    lines = TextFile.lines(file);
    separator = separator(lines.stream().filter(FieldText::isData).limit(50).toList());
  }

  static FieldText of(Path file) {
    try {
      var text = new FieldText(file);
      text.read();
      return text;
    } catch (OutOfMemoryError e) {
      throw TextFile.outOfMemory(file, e);
    }
  }

  double[] values() {
    return join(rows, 0);
  }

  /** Without empty lines at the top and bottom, and a last column that is empty. */
  double[] withoutPadding() {
    int from = 0;
    int to = rows.size();
    while (from < to && rows.get(from).blank) {
      from++;
    }
    while (from < to && rows.get(to - 1).blank) {
      to--;
    }
    List<Line> kept = rows.subList(from, to);
    return join(kept, kept.stream().allMatch(Line::padded) ? 1 : 0);
  }

  private double[] join(List<Line> kept, int dropped) {
    double noData = noData();
    return kept.stream()
        .flatMapToDouble(row -> Arrays.stream(row.values, 0, row.values.length - dropped))
        .map(value -> value == noData ? Double.NaN : value)
        .toArray();
  }

  private void read() {
    long count = 0;
    boolean begun = false;
    Optional<BadInputException> misspelt = Optional.empty();
    for (int i = 0; i < lines.size() && count <= Limits.CELLS; i++) {
      if (!isData(lines.get(i))) {
        continue;
      }
      String[] words = split(i);
      OptionalDouble[] row =
          Arrays.stream(words).map(FieldText::number).toArray(OptionalDouble[]::new);
      int odd = IntStream.range(0, row.length).filter(k -> row[k].isEmpty()).findFirst().orElse(-1);
      if (odd < 0) {
        double[] values = Arrays.stream(row).mapToDouble(OptionalDouble::getAsDouble).toArray();
        noteMarks(words, i);
        rows.add(
            new Line(
                values,
                Arrays.stream(words).allMatch(word -> word.isEmpty() || word.equals("-")),
                words[words.length - 1].isEmpty()));
        begun |= Arrays.stream(values).anyMatch(value -> !Double.isNaN(value));
        count += values.length;
        continue;
      }
      BadInputException fault =
          bad(
              i,
              "\"%.40s\" is not a number; a field's file holds only its values."
                  .formatted(words[odd]));
      if (begun || (row[0].isPresent() && !words[0].isEmpty())) {
        throw fault;
      }
      misspelt = Optional.of(fault).filter(unused -> looksLikeValues(words, odd));
      rows.clear();
      count = 0;
    }
    if (begun && misspelt.isPresent()) {
      throw misspelt.get();
    }
    refuseColumnOfDecimalCommas();
  }

  /**
   * Whether a line that does not parse seems meant as values. Skipping it as a title would shift
   * every cell.
   */
  private boolean looksLikeValues(String[] words, int odd) {
    long numbers =
        Arrays.stream(words)
            .filter(word -> NumberText.parse(word.replace(',', '.')).isPresent())
            .count();
    return (odd == 0 && NEARLY_A_NUMBER.matcher(words[0]).matches())
        || (numbers > 0
            && numbers == words.length - 1
            && (!separator.equals(" ") || words[0].matches("(?i)about|approx\\.?|ca\\.?")));
  }

  private String[] split(int index) {
    String line = lines.get(index);
    if (separator.equals(",") && line.contains("\"")) {
      Matcher quoted = QUOTED_COMMA.matcher(line);
      if (quoted.find()) {
        throw bad(
            index,
            "\"%.40s\" has a comma in it; write it with a decimal point, and no mark between thousands."
                .formatted(quoted.group(1)));
      }
    }
    // One past the limit is enough to be refused.
    String[] words =
        separator.equals(" ")
            ? SPACES.split(line.replace('\u00A0', ' ').strip(), Limits.CELLS + 2)
            : line.split(separator, Limits.CELLS + 2);
    return Arrays.stream(words)
        .limit(Limits.CELLS + 1)
        .map(word -> word.replace("\"", "").strip())
        .toArray(String[]::new);
  }

  private void noteMarks(String[] words, int index) {
    points |= Arrays.stream(words).anyMatch(word -> word.contains("."));
    commas |= Arrays.stream(words).anyMatch(word -> word.contains(","));
    if (points && commas) {
      throw bad(
          index,
          "numbers up to here have both points and commas; use one decimal mark, and none between thousands.");
    }
  }

  private void refuseColumnOfDecimalCommas() {
    if (separator.equals(",") && rows.size() > 1) {
      List<String> last = lines.stream().filter(FieldText::isData).toList();
      last = last.subList(last.size() - rows.size(), last.size());
      if (last.stream().allMatch(LONE_NUMBER.asMatchPredicate())) {
        for (String line : last) {
          if (line.contains(",")) {
            throw bad(
                lines.indexOf(line),
                "\"%.40s\" could be one number or two; write a decimal point, or a space after the comma."
                    .formatted(line.strip()));
          }
        }
      }
    }
  }

  /** As the header of an ESRI grid states it; NaN if there is none. */
  private double noData() {
    return lines.stream()
        .limit(10)
        .map(NO_DATA::matcher)
        .filter(Matcher::matches)
        .mapToDouble(line -> NumberText.parse(line.group(1)).orElse(Double.NaN))
        .findFirst()
        .orElse(Double.NaN);
  }

  private BadInputException bad(int index, String problem) {
    return new BadInputException("%s:%d: %s".formatted(file, index + 1, problem));
  }

  private static boolean isData(String line) {
    return !line.isBlank() && !COMMENT.matcher(line).lookingAt() && !TextFile.isFence(line);
  }

  /** A comma is a decimal mark beside semicolons or tabs, or where spaces part numbers like 1,5. */
  private static String separator(List<String> sample) {
    String last = sample.isEmpty() ? "" : sample.get(sample.size() - 1).strip();
    if (last.contains(";") || (last.contains("\t") && !last.contains(",\t"))) {
      return last.contains(";") ? ";" : "\t";
    }
    List<String> words = SPACES.splitAsStream(last).limit(1000).toList();
    boolean decimal =
        words.size() > 1
            && words.stream()
                .allMatch(word -> !word.contains(",") || DECIMAL_COMMA.matcher(word).matches());
    // A first line may be a title, unless it starts with a digit.
    boolean titled = sample.size() > 1 && !LONE_NUMBER.matcher(sample.get(0)).matches();
    return sample.stream().skip(titled ? 1 : 0).anyMatch(line -> line.contains(",")) && !decimal
        ? ","
        : " ";
  }

  private static OptionalDouble number(String word) {
    OptionalDouble number = NumberText.parse(word.replace(',', '.').replace('−', '-'));
    return number.isEmpty() && HOLE.matcher(word).matches()
        ? OptionalDouble.of(Double.NaN)
        : number;
  }
}
