package dev.sonde.simulators.text;

import dev.sonde.model.BadInputException;
import dev.sonde.model.Limits;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** One field in a file: its numbers in order, from text, CSV or .npy. A hole is NaN. */
public final class FieldFile {
  private static final Pattern HOLE = Pattern.compile("(?i)|na|n/a|#n/a|null|none|--?");

  /** A spreadsheet's error values start like a comment. */
  private static final Pattern COMMENT = Pattern.compile("\\s*#(?!N/A|[A-Z/0]+[!?])");

  private static final Pattern NO_DATA = Pattern.compile("(?i)\\s*nodata_value\\s+(\\S+)\\s*");
  private static final Pattern SPACES = Pattern.compile("[\\s\\u00A0]+");
  private static final Pattern DECIMAL_COMMA = Pattern.compile("[+-]?\\d+,\\d+(?:[eE][+-]?\\d+)?");

  private FieldFile() {}

  /** Throws a {@link BadInputException} for anything else, or for an infinite value. */
  public static double[] read(Path file) {
    double[] values = Npy.isOne(file) ? Npy.read(file).values() : text(file);
    return checked(values, file.toString());
  }

  /** {@code source} names the values in a refusal. */
  public static void checkSize(int cells, String source) {
    if (cells == 0 || cells > Limits.CELLS) {
      throw new BadInputException(
          source
              + (cells == 0
                  ? ": holds no numbers on lines of their own; remove any column of labels."
                  : ": has over the limit of %d cells; coarsen it.".formatted(Limits.CELLS)));
    }
  }

  /** The values, unless there are none or too many, or one is infinite. */
  public static double[] checked(double[] values, String source) {
    checkSize(values.length, source);
    for (int cell = 0; cell < values.length; cell++) {
      if (Double.isInfinite(values[cell])) {
        throw new BadInputException("%s: value %d is infinite.".formatted(source, cell + 1));
      }
    }
    return values;
  }

  /** Comments, and what stands above the last line of words before any number, are passed over. */
  private static double[] text(Path file) {
    List<String> lines = TextFile.lines(file);
    Function<String, String[]> splitter =
        splitter(lines.stream().filter(FieldFile::isData).limit(50).toList());
    DoubleStream.Builder values = DoubleStream.builder();
    int count = 0;
    boolean begun = false;
    for (int i = 0; i < lines.size() && count <= Limits.CELLS; i++) {
      String[] words = isData(lines.get(i)) ? splitter.apply(lines.get(i)) : new String[0];
      OptionalDouble[] row =
          Arrays.stream(words).map(FieldFile::number).toArray(OptionalDouble[]::new);
      int odd = IntStream.range(0, row.length).filter(k -> row[k].isEmpty()).findFirst().orElse(-1);
      if (odd < 0) {
        for (OptionalDouble value : row) {
          values.add(value.getAsDouble());
          begun |= !Double.isNaN(value.getAsDouble());
        }
        count += row.length;
      } else if (begun || (row[0].isPresent() && !words[0].isBlank())) {
        throw new BadInputException(
            "%s:%d: \"%.40s\" is not a number; a field's file holds only its values."
                .formatted(file, i + 1, words[odd].strip()));
      } else {
        values = DoubleStream.builder();
        count = 0;
      }
    }
    double noData = noData(lines);
    return values.build().map(value -> value == noData ? Double.NaN : value).toArray();
  }

  /** As the header of an ESRI grid states it; NaN if there is none. */
  private static double noData(List<String> lines) {
    return lines.stream()
        .limit(10)
        .map(NO_DATA::matcher)
        .filter(Matcher::matches)
        .mapToDouble(line -> Numbers.parse(line.group(1)).orElse(Double.NaN))
        .findFirst()
        .orElse(Double.NaN);
  }

  private static boolean isData(String line) {
    return !line.isBlank() && !COMMENT.matcher(line).lookingAt();
  }

  /** A comma is a decimal mark beside semicolons or tabs, or where spaces part numbers like 1,5. */
  private static Function<String, String[]> splitter(List<String> sample) {
    String last = sample.isEmpty() ? "" : sample.get(sample.size() - 1).strip();
    if (last.contains(";") || (last.contains("\t") && !last.contains(",\t"))) {
      String mark = last.contains(";") ? ";" : "\t";
      return line -> line.replace(',', '.').split(mark, -1);
    }
    String[] words = SPACES.split(last, -1);
    boolean decimal =
        words.length > 1
            && Arrays.stream(words)
                .allMatch(word -> !word.contains(",") || DECIMAL_COMMA.matcher(word).matches());
    return sample.stream().skip(sample.size() > 1 ? 1 : 0).anyMatch(line -> line.contains(","))
            && !decimal
        ? line -> line.split(",", -1)
        : line -> SPACES.split(line.strip().replace(',', '.'), -1);
  }

  private static OptionalDouble number(String word) {
    String bare = word.replace("\"", "").strip();
    OptionalDouble number = Numbers.parse(bare);
    return number.isEmpty() && HOLE.matcher(bare).matches()
        ? OptionalDouble.of(Double.NaN)
        : number;
  }
}
