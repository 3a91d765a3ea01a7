package dev.sonde.simulators.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import dev.sonde.simulators.staging.AttemptFolder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;

/**
 * An attempt's state, kept in a hidden folder so that any sonde process can adopt the attempt. The
 * {@link WrapperScript} writes the claim, the start and the exit status; sonde writes the ending.
 */
public final class AttemptStateFiles {

  private static final String CLAIM = "claim";
  private static final String STARTED = "started";
  private static final String EXIT = "exit";
  private static final String END = "end";
  private static final String CAUSE = "cause";
  private static final String CLOCK = "clock";

  private final Path folder;

  public AttemptStateFiles(Path attemptFolder) {
    this.folder = attemptFolder.resolve(AttemptFolder.STATE);
  }

  void createFolder() throws IOException {
    Files.createDirectories(folder);
  }

  /** Whether nobody has claimed, run or cancelled the attempt. */
  boolean isFree() {
    return !isClaimed() && !has(EXIT) && !has(END);
  }

  Optional<AttemptClaim> claim() throws IOException {
    return read(folder.resolve(CLAIM)).flatMap(AttemptClaim::parse);
  }

  Optional<Instant> claimedAt() throws IOException {
    return writtenAt(CLAIM);
  }

  Optional<Instant> startedAt() throws IOException {
    return writtenAt(STARTED);
  }

  /** See {@link AttemptTimer}. */
  Optional<Long> monotonicStart() throws IOException {
    return read(folder.resolve(CLOCK))
        .filter(text -> text.matches("-?\\d{1,18}\n"))
        .map(text -> Long.valueOf(text.strip()));
  }

  /** False if it cannot be written; the time of day then stands in for it. */
  boolean saveMonotonicStart(long nanos) {
    try {
      Files.writeString(folder.resolve(CLOCK), nanos + "\n");
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  public boolean isClaimed() {
    return has(CLAIM);
  }

  boolean hasExited() {
    return has(EXIT);
  }

  /** Empty also if a power cut left the file without its content. */
  Optional<Integer> exitStatus() throws IOException {
    return read(folder.resolve(EXIT))
        .map(String::strip)
        .filter(status -> status.matches("\\d{1,3}"))
        .map(Integer::valueOf);
  }

  /** Whether the wrapper itself was told to end, as all processes are at a shutdown. */
  boolean wasSignalled() {
    return has("signalled");
  }

  Optional<Instant> exitedAt() throws IOException {
    return writtenAt(EXIT);
  }

  Optional<AttemptEnding> ending() throws IOException {
    return has(END)
        ? read(folder.resolve(END).resolve(CAUSE)).map(AttemptEnding::parse)
        : Optional.empty();
  }

  Optional<Instant> endedAt() throws IOException {
    return writtenAt(END);
  }

  /** Records the ending unless there is one, and returns the one that holds for every process. */
  AttemptEnding recordEnding(AttemptEnding proposed) throws IOException {
    Optional<AttemptEnding> earlier = ending();
    if (earlier.isPresent()) {
      return earlier.get();
    }
    if (proposed.equals(AttemptEnding.VANISHED) && Files.notExists(folder.resolveSibling("."))) {
      return proposed; // The study folder may have moved, and must not be made again here.
    }
    // Unlike a file, a folder with content is never replaced by a rename: the first one stays.
    Path temporary = Files.createDirectories(folder.resolve(END + "-" + UUID.randomUUID()));
    try {
      Files.writeString(temporary.resolve(CAUSE), proposed.text());
      Files.move(temporary, folder.resolve(END), ATOMIC_MOVE);
      return proposed;
    } catch (IOException e) {
      Files.deleteIfExists(temporary.resolve(CAUSE));
      Files.deleteIfExists(temporary);
      return ending().orElseThrow(() -> e);
    }
  }

  /**
   * Claims the right to send TERM. True for one caller only, since a second TERM would cut short a
   * simulator's clean-up.
   */
  boolean claimTermination() {
    try {
      Files.createFile(folder.resolve("terminated"));
      return true;
    } catch (IOException e) {
      return !(e instanceof FileAlreadyExistsException);
    }
  }

  /** A folder that cannot be read must not pass for one that lacks the file. */
  private boolean has(String name) {
    try {
      return writtenAt(name).isPresent();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Optional<Instant> writtenAt(String name) throws IOException {
    try {
      return Optional.of(Files.getLastModifiedTime(folder.resolve(name)).toInstant());
    } catch (NoSuchFileException e) {
      return Optional.empty();
    }
  }

  private static Optional<String> read(Path file) throws IOException {
    try {
      return Optional.of(new String(Files.readAllBytes(file), UTF_8));
    } catch (NoSuchFileException e) {
      return Optional.empty();
    }
  }
}
