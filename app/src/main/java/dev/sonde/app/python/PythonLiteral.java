package dev.sonde.app.python;

import java.io.PrintWriter;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Spells maps, lists, arrays, texts and numbers in Python. Whatever a text holds, it stays one
 * literal of ASCII.
 */
final class PythonLiteral {
  /** A longer array is packed, since Python would take minutes to parse a million numbers. */
  private static final int MOST_SPELT = 100;

  private static final int LINE = 100;

  private final PrintWriter out;

  PythonLiteral(PrintWriter out) {
    this.out = out;
  }

  void write(@Nullable Object value, String indent) {
    if (value instanceof Map<?, ?> map) {
      lines(
          "{",
          map.entrySet(),
          "}",
          indent,
          entry -> {
            out.print(text(entry.getKey().toString()) + ": ");
            write(entry.getValue(), indent + "  ");
          });
    } else if (value instanceof List<?> list
        && list.stream().anyMatch(item -> item instanceof Map || item instanceof List)) {
      lines("[", list, "]", indent, item -> write(item, indent + "  "));
    } else if (value instanceof double[][] rows) {
      array(
          Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray(),
          rows.length + ", " + (rows.length == 0 ? 0 : rows[0].length),
          indent);
    } else if (value instanceof double[] values) {
      array(values, "" + values.length, indent);
    } else {
      out.print(plain(value));
    }
  }

  private <T> void lines(
      String open, Collection<T> items, String close, String indent, Consumer<T> each) {
    out.print(open + "\n");
    for (T item : items) {
      out.print(indent + "  ");
      each.accept(item);
      out.print(",\n");
    }
    out.print(indent + close);
  }

  private void array(double[] values, String shape, String indent) {
    if (values.length <= MOST_SPELT) {
      out.print("_array(%s, %s)".formatted(plain(Arrays.stream(values).boxed().toList()), shape));
      return;
    }
    ByteBuffer bytes =
        ByteBuffer.allocate(Math.multiplyExact(Double.BYTES, values.length))
            .order(ByteOrder.LITTLE_ENDIAN);
    bytes.asDoubleBuffer().put(values);
    out.print("_array(\"\"\"\n");
    out.print(Base64.getMimeEncoder(LINE, new byte[] {'\n'}).encodeToString(bytes.array()));
    out.print("\n" + indent + "\"\"\", " + shape + ")");
  }

  private static String plain(@Nullable Object value) {
    if (value instanceof List<?> list) {
      return list.stream().map(PythonLiteral::plain).collect(Collectors.joining(", ", "[", "]"));
    }
    if (value instanceof Double number) {
      return Double.isFinite(number)
          ? number.toString()
          : number.isNaN() ? "np.nan" : number > 0 ? "np.inf" : "-np.inf";
    }
    return value == null
        ? "None"
        : value instanceof Boolean flag
            ? (flag ? "True" : "False")
            : value instanceof Integer ? value.toString() : text((String) value);
  }

  private static String text(String text) {
    return text.codePoints()
        .mapToObj(
            c ->
                c >= ' ' && c <= '~' && c != '"' && c != '\\'
                    ? Character.toString(c)
                    : "\\U%08x".formatted(c))
        .collect(Collectors.joining("", "\"", "\""));
  }
}
