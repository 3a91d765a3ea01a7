package dev.sonde.simulators.arrays;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A file, and the sheet or variable in it that {@code runs.xlsx#Sheet2} or {@code out.nc#depth}
 * names.
 */
public record FilePart(Path file, Optional<String> part) {
  /** A file that has a # in its own name is taken whole. */
  public static FilePart of(Path address) {
    String text = address.toString();
    for (int at = text.indexOf('#');
        at > 0 && !Files.exists(address);
        at = text.indexOf('#', at + 1)) {
      Path file = Path.of(text.substring(0, at));
      if (Files.isRegularFile(file)) {
        return new FilePart(
            file, Optional.of(text.substring(at + 1)).filter(part -> !part.isEmpty()));
      }
    }
    return new FilePart(address, Optional.empty());
  }

  /**
   * Whether it has these bytes at this offset. A pipe has none, since looking would use them up.
   */
  public boolean has(long offset, int... mark) {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (FileChannel channel = FileChannel.open(file)) {
      ByteBuffer bytes = ByteBuffer.allocate(mark.length);
      return channel.read(bytes, offset) == mark.length
          && IntStream.range(0, mark.length).allMatch(i -> bytes.get(i) == (byte) mark[i]);
    } catch (IOException leftToTheReaderOfText) {
      return false;
    }
  }

  @Override
  public String toString() {
    return file + part.map(name -> "#" + name).orElse("");
  }
}
