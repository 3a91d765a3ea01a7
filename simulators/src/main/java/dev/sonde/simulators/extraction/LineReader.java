package dev.sonde.simulators.extraction;

import dev.sonde.model.BadInputException;
import dev.sonde.simulators.text.TextEncoding;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;

/** The lines of a file that a simulator wrote, one at a time, so that a log may be of any size. */
public final class LineReader implements Closeable {
  private static final int LONGEST = 32 << 20;
  private static final Pattern COLOUR = Pattern.compile("\\e\\[[\\d;]*+[A-Za-z]");

  private final String name;
  private final Reader text;
  private final char[] buffer = new char[8192];
  private int at;
  private int filled;
  private char previous;
  private int number;

  /** {@code name} is what messages call the file. */
  public LineReader(Path file, String name, Charset charset) throws IOException {
    this.name = name;
    this.text = new InputStreamReader(Files.newInputStream(file), charset);
  }

  public static Charset charset(Path file) throws IOException {
    try (InputStream bytes = Files.newInputStream(file)) {
      return TextEncoding.of(bytes);
    }
  }

  /** Takes out the escape sequences that colour a terminal's text. */
  public static String withoutColour(String text) {
    return text.indexOf(0x1B) < 0 ? text : COLOUR.matcher(text).replaceAll("");
  }

  /** The next line, without its end or a byte-order mark. */
  public Optional<String> next() throws IOException {
    var line = new StringBuilder();
    while (hasMore()) {
      char c = buffer[at++];
      boolean secondHalf = c == '\n' && previous == '\r';
      previous = c;
      if (c != '\n' && c != '\r') {
        line.append(c);
      } else if (!secondHalf) {
        return Optional.of(counted(line));
      }
      if (line.length() > LONGEST) {
        throw new BadInputException(
            "%s:%d: the line is over the limit of %d MB; print shorter ones"
                .formatted(name, number + 1, LONGEST >> 20));
      }
    }
    return line.isEmpty() ? Optional.empty() : Optional.of(counted(line));
  }

  /** Of the line that was read last, from 1. */
  public int number() {
    return number;
  }

  @Override
  public void close() throws IOException {
    text.close();
  }

  private boolean hasMore() throws IOException {
    if (at == filled) {
      at = 0;
      filled = Math.max(0, text.read(buffer));
    }
    return at < filled;
  }

  private String counted(StringBuilder line) {
    // The second form is the mark of UTF-8, read byte by byte.
    return ++number == 1 ? line.toString().replaceFirst("^(\uFEFF|ï»¿)", "") : line.toString();
  }
}
