package dev.sonde.simulators.text;

import dev.sonde.model.BadInputException;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.List;

/**
 * The lines of a text, as {@link TextFile#lines} has them, read a part at a time. For one thread.
 */
public final class TextLines implements AutoCloseable {
  private final Path file;
  private final Reader text;
  private final char[] buffer = new char[1 << 16];

  /** What has been read of a line that has not ended. */
  private final StringBuilder line = new StringBuilder();

  private char previous;
  private boolean ended;

  TextLines(Path file, Reader text) {
    this.file = file;
    this.text = text;
  }

  public static TextLines of(Path file, String text) {
    return new TextLines(file, new StringReader(text));
  }

  public boolean hasEnded() {
    return ended;
  }

  /** Adds the next lines, of about so many characters in all. */
  public void addTo(List<String> lines, long characters) {
    try {
      for (long read = 0; read < characters && !ended; ) {
        int count = text.read(buffer);
        read += count;
        ended = count < 0;
        split(count, lines);
        TextFile.refuseOversize(file, line.length());
      }
    } catch (IOException e) {
      throw TextFile.unreadable(file, e);
    }
  }

  private void split(int count, List<String> lines) {
    int start = 0;
    for (int i = 0; i < count; i++) {
      char c = buffer[i];
      if (c == 0) {
        throw new BadInputException(file + ": is binary, not text; save it as plain text.");
      } else if (c == '\r' || (c == '\n' && (i == 0 ? previous : buffer[i - 1]) != '\r')) {
        lines.add(
            line.isEmpty()
                ? new String(buffer, start, i - start)
                : line.append(buffer, start, i - start).toString());
        line.setLength(0);
        start = i + 1;
      } else if (c == '\n' || (c == '\uFEFF' && start == i && line.isEmpty())) {
        start = i + 1; // Files that were joined have a mark at the start of later lines too.
      }
    }
    if (count > 0) {
      line.append(buffer, start, count - start);
      previous = buffer[count - 1];
    } else if (ended) {
      lines.add(
          line.substring(
              0, line.length() - (previous == 0x1A ? 1 : 0))); // The end-of-file mark of DOS.
    }
  }

  @Override
  public void close() {
    try {
      text.close();
    } catch (IOException e) {
      throw TextFile.unreadable(file, e);
    }
  }
}
