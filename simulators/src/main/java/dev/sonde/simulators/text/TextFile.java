package dev.sonde.simulators.text;

import dev.sonde.model.BadInputException;
import dev.sonde.model.Limits;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;

/**
 * Text as people save it: UTF-8, UTF-16 or Windows-1252, with any line ends. A file that cannot be
 * read as such gives a {@link BadInputException}.
 */
public final class TextFile {
  private interface Source {
    InputStream open() throws IOException;
  }

  private TextFile() {}

  /** The whole text, with no byte-order mark and with {@code \n} for each line end. */
  public static String read(Path file) {
    try {
      return String.join("\n", lines(file));
    } catch (OutOfMemoryError e) {
      throw outOfMemory(file, e);
    }
  }

  /** The text split at its line ends, in a new list. After a final line end comes an empty line. */
  public static List<String> lines(Path file) {
    try {
      Source source = source(file);
      Charset charset;
      try (InputStream bytes = source.open()) {
        refuseArchive(file, bytes.readNBytes(4));
      }
      try (InputStream bytes = source.open()) {
        charset = TextEncoding.of(bytes);
      }
      try (var text = new BufferedReader(new InputStreamReader(source.open(), charset))) {
        return split(file, text);
      }
    } catch (NoSuchFileException e) {
      throw new BadInputException(file + ": no such file; check the path.", e);
    } catch (AccessDeniedException e) {
      throw new BadInputException(file + ": not allowed to read it; check its permissions.", e);
    } catch (IOException e) {
      throw new BadInputException(file + ": cannot be read: " + e.getMessage(), e);
    } catch (OutOfMemoryError e) {
      throw outOfMemory(file, e);
    }
  }

  /** Whether the line is a Markdown code fence, which was copied along with the text. */
  public static boolean isFence(String line) {
    return line.startsWith("```") && line.matches("`+\\w*\\s*");
  }

  /** The refusal of a file that is within the limit and yet too large for this process. */
  public static BadInputException outOfMemory(Path file, OutOfMemoryError cause) {
    return new BadInputException(
        "%s: does not fit in the %d MB of memory that Java has; raise its -Xmx, or cut the file."
            .formatted(file, Runtime.getRuntime().maxMemory() >> 20),
        cause);
  }

  private static Source source(Path file) throws IOException {
    var attributes = Files.readAttributes(file, BasicFileAttributes.class);
    if (attributes.isDirectory()) {
      throw new BadInputException(file + ": is a folder; name a file.");
    }
    refuseOversize(file, attributes.size());
    if (attributes.isRegularFile()) {
      return () -> Files.newInputStream(file);
    }
    // A pipe has no size and can be read only once.
    try (InputStream pipe = Files.newInputStream(file)) {
      byte[] bytes = pipe.readNBytes(Math.toIntExact(Limits.FILE_BYTES + 1));
      refuseOversize(file, bytes.length);
      return () -> new ByteArrayInputStream(bytes);
    }
  }

  static void refuseOversize(Path file, long size) {
    if (size > Limits.FILE_BYTES) {
      throw new BadInputException(
          "%s: is over the limit of %d MB for a file; keep only what is needed."
              .formatted(file, Limits.FILE_BYTES >> 20));
    }
  }

  private static void refuseArchive(Path file, byte[] head) {
    if (TextEncoding.startsWith(head, 'P', 'K', 3, 4)) {
      throw new BadInputException(
          file + ": is an xlsx workbook or a zip archive, not text; save it as CSV, or unpack it.");
    }
    if (TextEncoding.startsWith(head, 0xD0, 0xCF, 0x11, 0xE0)) {
      throw new BadInputException(file + ": is an xls workbook, not text; save it as CSV.");
    }
    if (TextEncoding.startsWith(head, 0x1F, 0x8B)) {
      throw new BadInputException(file + ": is compressed with gzip; unpack it.");
    }
  }

  private static List<String> split(Path file, Reader text) throws IOException {
    var lines = new ArrayList<String>();
    var line = new StringBuilder();
    char[] buffer = new char[8192];
    char previous = 0;
    for (int count = text.read(buffer); count >= 0; count = text.read(buffer)) {
      for (int i = 0; i < count; i++) {
        char c = buffer[i];
        if (c == 0) {
          throw new BadInputException(file + ": is binary, not text; save it as plain text.");
        } else if (c == '\r' || (c == '\n' && previous != '\r')) {
          lines.add(line.isEmpty() ? "" : line.toString());
          line.setLength(0);
        } else if (c != '\n' && !(c == '\uFEFF' && line.isEmpty())) {
          line.append(c); // Files that were joined have a mark at the start of later lines too.
        }
        previous = c;
      }
    }
    if (previous == 0x1A) { // The end-of-file mark of DOS.
      line.setLength(line.length() - 1);
    }
    lines.add(line.toString());
    return lines;
  }
}
