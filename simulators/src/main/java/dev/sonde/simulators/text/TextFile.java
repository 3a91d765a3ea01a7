package dev.sonde.simulators.text;

import dev.sonde.model.BadInputException;
import dev.sonde.model.Limits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.SequenceInputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Text as people save it: UTF-8, UTF-16 or Windows-1252, with any line ends. A file that cannot be
 * read as such gives a {@link BadInputException}.
 */
public final class TextFile {
  /** The encoding is told from so much of the text, which is all of nearly every file. */
  private static final int HEAD_BYTES = 16 << 20;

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
    refuseOversize(file, file.toFile().length());
    try (TextLines text = open(file)) {
      List<String> lines = new ArrayList<>();
      // A pipe has no size.
      text.addTo(lines, Limits.FILE_BYTES + (1 << 20));
      refuseOversize(file, text.hasEnded() ? 0 : Long.MAX_VALUE);
      return lines;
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
        "%s: does not fit in the %d MB of memory that Java has; raise that with SONDE_JAVA_OPTS=-Xmx<size>, or cut the file."
            .formatted(file, Runtime.getRuntime().maxMemory() >> 20),
        cause);
  }

  /** For a file of any size, or a pipe. */
  public static TextLines open(Path file) {
    if (Files.isDirectory(file)) {
      throw new BadInputException(file + ": is a folder; name a file.");
    }
    try {
      InputStream bytes = Files.newInputStream(file);
      try {
        byte[] head = bytes.readNBytes(HEAD_BYTES);
        refuseArchive(file, head);
        return new TextLines(
            file,
            new InputStreamReader(
                new SequenceInputStream(new ByteArrayInputStream(head), bytes),
                TextEncoding.of(new ByteArrayInputStream(head))));
      } catch (IOException | RuntimeException e) {
        bytes.close();
        throw e;
      }
    } catch (IOException e) {
      throw unreadable(file, e);
    }
  }

  static BadInputException unreadable(Path file, IOException cause) {
    return new BadInputException(
        file
            + (cause instanceof NoSuchFileException
                ? ": no such file; check the path."
                : cause instanceof AccessDeniedException
                    ? ": not allowed to read it; check its permissions."
                    : ": cannot be read: " + cause.getMessage()),
        cause);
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
}
