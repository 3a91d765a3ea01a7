package dev.sonde.simulators.slurm;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A job's exit file: the status, then a line of cksum or wc for each file that it left, then "end".
 */
record ExitFile(int status, List<Item> files) {
  record Item(String name, long size, OptionalLong checksum) {}

  private static final Pattern ITEM =
      Pattern.compile("\\s*(?:(\\d{1,10})\\s+)?(\\d{1,18})\\s+\\./(.+)");
  private static final int POLYNOMIAL = 0x04C11DB7;

  /** Empty while the text is incomplete. */
  static Optional<ExitFile> parse(String text) {
    List<String> lines = List.of(text.split("\n", -1));
    if (!text.endsWith("\nend\n") || !lines.get(0).matches("\\d{1,3}")) {
      return Optional.empty();
    }
    List<Item> files =
        lines.stream()
            .map(ITEM::matcher)
            .filter(Matcher::matches)
            .map(
                item ->
                    new Item(
                        item.group(3),
                        Long.parseLong(item.group(2)),
                        item.group(1) == null
                            ? OptionalLong.empty()
                            : OptionalLong.of(Long.parseLong(item.group(1)))))
            .toList();
    return Optional.of(new ExitFile(Integer.parseInt(lines.get(0)), files));
  }

  /** The first listed file that this machine does not yet see as the job left it. */
  Optional<String> firstMissing(Path folder) throws IOException {
    for (Item item : files) {
      if (!hasArrived(item, folder)) {
        return Optional.of(item.name());
      }
    }
    return Optional.empty();
  }

  private static boolean hasArrived(Item item, Path folder) throws IOException {
    // Opening a file makes NFS ask the server, where asking for its size would not.
    try (FileChannel file = FileChannel.open(folder.resolve(item.name()))) {
      // One that has grown since is the log of something that the simulator left behind.
      return file.size() > item.size()
          || (file.size() == item.size()
              && (item.checksum().isEmpty()
                  || item.checksum().getAsLong()
                      == cksum(Channels.newInputStream(file).readAllBytes())));
    } catch (NoSuchFileException e) {
      return item.name().indexOf(0xFFFD) >= 0; // No study can name a file whose name is not text.
    } catch (InvalidPathException | AccessDeniedException e) {
      return true;
    }
  }

  /** The CRC of POSIX cksum, which runs on over the length and is not that of java.util.zip. */
  private static long cksum(byte[] bytes) {
    int crc = 0;
    for (byte next : bytes) {
      crc = step(crc, next);
    }
    for (int length = bytes.length; length > 0; length >>>= 8) {
      crc = step(crc, length);
    }
    return Integer.toUnsignedLong(~crc);
  }

  private static int step(int before, int octet) {
    int crc = before ^ (octet << 24);
    for (int bit = 0; bit < 8; bit++) {
      crc = (crc << 1) ^ ((crc >> 31) & POLYNOMIAL);
    }
    return crc;
  }
}
