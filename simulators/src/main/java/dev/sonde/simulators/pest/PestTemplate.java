package dev.sonde.simulators.pest;

import dev.sonde.model.BadInputException;
import dev.sonde.simulators.text.TextEncoding;
import dev.sonde.simulators.text.TextFile;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A file that starts with {@code ptf ~}, and in which each {@code ~name ~} is room for a value. */
public final class PestTemplate {
  /**
   * The room for one value, both markers included.
   *
   * @param start counts characters from the start of the file
   */
  public record Space(String name, Path file, int line, int start, int width) {
    public BadInputException bad(String problem) {
      return new BadInputException(file + ":" + line + ": " + problem);
    }
  }

  private static final Pattern MEANT_AS_HEADER =
      Pattern.compile("(?i)[ \\t]*+[pj]tf(?:[ \\t]++\\S|[^\\s\\w])?[ \\t]*+(?:[\\r\\n]|$)");
  private static final Pattern HEADER =
      Pattern.compile(
          "(?i)(\uFEFF|ï»¿|)[ \\t]*+[pj]tf[ \\t]*+([^\\s\\p{L}\\p{N}])[ \\t]*+(?:\\r\\n?|\\n|$)");
  private static final int HEAD_BYTES = 1024;

  private final String text;
  private final Charset charset;
  private final String byteOrderMark;
  private final int body;
  private final List<Space> spaces = new ArrayList<>();

  private PestTemplate(Path file, byte[] content) throws IOException {
    Charset found = TextEncoding.of(new ByteArrayInputStream(content));
    // Latin-1 keeps any byte.
    charset =
        Arrays.equals(new String(content, found).getBytes(found), content)
            ? found
            : StandardCharsets.ISO_8859_1;
    text = new String(content, charset);
    Matcher header = HEADER.matcher(text);
    if (!header.lookingAt()) {
      throw new BadInputException(
          file + ":1: ptf needs a marker that is no letter or digit; write ptf ~");
    }
    byteOrderMark = header.group(1);
    body = header.end();
    findSpaces(file, header.group(2).charAt(0));
  }

  /** Whether the file starts with a {@code ptf} or {@code jtf} line. */
  public static boolean isTemplate(Path file) throws IOException {
    try (InputStream bytes = Files.newInputStream(file)) {
      byte[] head = bytes.readNBytes(HEAD_BYTES);
      String text = new String(head, TextEncoding.of(new ByteArrayInputStream(head)));
      return MEANT_AS_HEADER.matcher(text.replace("\uFEFF", "")).lookingAt();
    }
  }

  public static PestTemplate read(Path file) throws IOException {
    try {
      return new PestTemplate(file, Files.readAllBytes(file));
    } catch (OutOfMemoryError e) {
      throw TextFile.outOfMemory(file, e);
    }
  }

  public List<Space> spaces() {
    return Collections.unmodifiableList(spaces);
  }

  /** Puts each text, which must fit, at the right of its space, and keeps every other byte. */
  public byte[] fill(Function<Space, String> values) {
    var filled = new StringBuilder(text.length()).append(byteOrderMark);
    int at = body;
    for (Space space : spaces) {
      String value = values.apply(space);
      filled
          .append(text, at, space.start())
          .append(" ".repeat(space.width() - value.length()))
          .append(value);
      at = space.start() + space.width();
    }
    return filled.append(text, at, text.length()).toString().getBytes(charset);
  }

  private void findSpaces(Path file, char marker) {
    int line = 2;
    int open = -1;
    for (int at = body; at <= text.length(); at++) {
      char c = at < text.length() ? text.charAt(at) : '\n';
      if (c == marker && open < 0) {
        open = at;
      } else if (c == marker) {
        var space =
            new Space(text.substring(open + 1, at).strip(), file, line, open, at + 1 - open);
        if (space.name().isEmpty()) {
          throw space.bad(
              "two markers %s have no name between them; add one, or choose a marker that the text does not use."
                  .formatted(marker));
        }
        spaces.add(space);
        open = -1;
      } else if (c == '\n' || (c == '\r' && !text.startsWith("\n", at + 1))) {
        if (open >= 0) {
          throw new BadInputException(
              "%s:%d: a marker %s is not closed on its line; close it, or choose a marker that the text does not use."
                  .formatted(file, line, marker));
        }
        line++;
      }
    }
  }
}
