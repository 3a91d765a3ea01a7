package dev.sonde.store;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;

/** A lock on a file. The system frees it when its holder dies. */
public final class FolderLock implements AutoCloseable {
  /** Closing any channel to a file drops all of a process's locks on it, so ours are not probed. */
  private static final Set<Path> HELD = new HashSet<>();

  private static final Duration PAUSE = Duration.ofMillis(25);

  private final Path file;
  private final FileChannel channel;

  private FolderLock(Path file, FileChannel channel) {
    this.file = file;
    this.channel = channel;
  }

  public static Optional<FolderLock> acquire(Path file, Duration patience) throws IOException {
    Optional<FolderLock> lock = tryOnce(real(file));
    for (long left = patience.dividedBy(PAUSE); lock.isEmpty() && left > 0; left--) {
      LockSupport.parkNanos(PAUSE.toNanos());
      lock = tryOnce(real(file));
    }
    return lock;
  }

  private static synchronized Optional<FolderLock> tryOnce(Path file) throws IOException {
    if (HELD.contains(file)) {
      return Optional.empty();
    }
    FileChannel channel =
        FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    try {
      if (channel.tryLock() != null) {
        HELD.add(file);
        return Optional.of(new FolderLock(file, channel));
      }
      return Optional.empty();
    } finally {
      if (!HELD.contains(file)) {
        channel.close();
      }
    }
  }

  /** Needs no right to write. */
  static synchronized boolean isHeld(Path file) throws IOException {
    if (!Files.exists(file) || HELD.contains(real(file))) {
      return Files.exists(file);
    }
    try (FileChannel channel = FileChannel.open(file, StandardOpenOption.READ)) {
      return channel.tryLock(0, Long.MAX_VALUE, true) == null;
    }
  }

  private static Path real(Path file) throws IOException {
    return file.resolveSibling(".").toRealPath().resolve(file.getFileName());
  }

  @Override
  public void close() {
    synchronized (FolderLock.class) {
      if (!channel.isOpen()) {
        return; // The file may be another's by now.
      }
      HELD.remove(file);
      try {
        channel.close();
      } catch (IOException e) {
        throw new StoreException("Cannot release " + file + ": " + e.getMessage(), e);
      }
    }
  }
}
