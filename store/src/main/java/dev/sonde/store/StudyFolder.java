package dev.sonde.store;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import dev.sonde.model.BadInputException;
import java.io.File;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Where everything of one study lies. Nothing in it names its own path, so it can be moved. */
public record StudyFolder(Path path) {
  private static final String JOURNAL = "journal.db";
  private static final String RUNS = "runs";

  private static final String LOCK = "lock";
  private static final String TURN = "turn";
  static final String INBOX = "inbox";
  private static final long RESERVE_BYTES = 64L << 20;

  /** The longest wait for the journal, whose holder may be in the middle of a fit. */
  public static final Duration LONG_WAIT = Duration.ofHours(1);

  /** {@code status} holds the lock for a moment to see whether it is free; this outlasts that. */
  private static final Duration LOCK_PATIENCE = Duration.ofMillis(500);

  interface Action<T> {
    T run() throws IOException;
  }

  public static StudyFolder existing(Path path) {
    if (!Files.isRegularFile(path.resolve(JOURNAL))) {
      String what =
          Files.isDirectory(path)
              ? "has no " + JOURNAL
              : Files.exists(path) ? "is a file" : "does not exist";
      throw new BadInputException(
          "%s is not a study folder: it %s. Give the folder that `sonde run` or `sonde fit` made, by default <name>.sonde."
              .formatted(path, what));
    }
    return new StudyFolder(path);
  }

  /** Opens the folder of a study, or makes it. A folder with other things in it is refused. */
  public static StudyFolder create(Path path) {
    StudyFolder folder = new StudyFolder(path);
    if (Files.exists(path) && !Files.exists(path.resolve(JOURNAL)) && !folder.isVacant()) {
      throw new BadInputException(
          "%s exists, and is neither a study folder nor an empty one; choose another with --dir."
              .formatted(path));
    }
    folder.io(() -> Files.isDirectory(path) ? path : Files.createDirectories(path));
    return folder;
  }

  private boolean isVacant() {
    return Files.isDirectory(path)
        && io(
            () -> {
              try (Stream<Path> entries = Files.list(path)) {
                return entries.allMatch(
                    entry ->
                        Set.of(LOCK, TURN, INBOX, ".DS_Store")
                            .contains(entry.getFileName().toString()));
              }
            });
  }

  /** Refuses if another sonde has the folder. */
  public JournalLease lock() {
    return tryLock(LOCK_PATIENCE)
        .orElseThrow(
            () ->
                new BadInputException(
                    "Another sonde is running the study in %s. Wait for it, end it with `sonde stop`, or choose another folder with --dir."
                        .formatted(path)));
  }

  /** Marks the study as running, and waits for any ask or tell that is writing to the journal. */
  public Optional<JournalLease> tryLock(Duration patience) {
    Optional<FolderLock> running = io(() -> FolderLock.acquire(path.resolve(LOCK), patience));
    try {
      return running.map(
          lock -> {
            new Inbox(this).create();
            return new JournalLease(awaitTurn(), running);
          });
    } catch (RuntimeException e) {
      running.ifPresent(FolderLock::close);
      throw e;
    }
  }

  /** For a write to a study that is not running. Empty while another sonde has the journal. */
  public Optional<JournalLease> tryLease() {
    return io(() -> FolderLock.acquire(path.resolve(TURN), Duration.ZERO))
        .map(turn -> new JournalLease(turn, Optional.empty()));
  }

  private FolderLock awaitTurn() {
    return io(
        () ->
            FolderLock.acquire(path.resolve(TURN), LONG_WAIT)
                .orElseThrow(
                    () ->
                        new IOException(
                            "another sonde has kept it for an hour; end that one, and try again.")));
  }

  /** Whether a sonde is running the study. */
  public boolean isInUse() {
    return io(() -> FolderLock.isHeld(path.resolve(LOCK)));
  }

  /** For the holder of a lease. Makes the journal if there is none. */
  public Journal writeJournal(JournalLease held) {
    // An emptied journal must not pass for a new one beside what only a study leaves.
    return new Journal(
        path.resolve(JOURNAL),
        Stream.of(path.resolve(RUNS), snapshot(), studyCopy()).noneMatch(Files::exists));
  }

  public Journal readJournal() {
    return new Journal(path.resolve(JOURNAL), false);
  }

  public Path attemptFolder(int run, int attempt) {
    return path.resolve(RUNS)
        .resolve(String.format(Locale.ROOT, "%04d", run))
        .resolve(Integer.toString(attempt));
  }

  public Path log() {
    return path.resolve("sonde.log");
  }

  private Path studyCopy() {
    return path.resolve("study.conf");
  }

  public Path report() {
    return path.resolve("report.html");
  }

  /** Differs once the journal, the snapshot or the answer has been written. */
  public String version() {
    return Stream.of(path.resolve(JOURNAL), snapshot(), answer())
        .map(
            file ->
                io(
                    () ->
                        Files.exists(file)
                            ? Files.getLastModifiedTime(file) + "/" + Files.size(file)
                            : ""))
        .collect(Collectors.joining(" "));
  }

  Path learning() {
    return path.resolve("learning.txt");
  }

  Path snapshot() {
    return path.resolve("snapshot.json");
  }

  Path answer() {
    return path.resolve("answer.jsonl");
  }

  /**
   * Voids the saved snapshot and answer, for when the runs that they rest on are about to change.
   */
  public void discardAnalysis(Journal journal) {
    journal.remove(Journal.Fact.ANSWER_STEPS, Journal.Fact.PINNED_ANSWER);
    replace(snapshot(), "");
    io(() -> Files.deleteIfExists(learning()));
    if (Files.exists(answer())) {
      replace(answer(), "");
    }
  }

  public void saveStudyCopy(String text) {
    replace(studyCopy(), text);
  }

  /**
   * Whether the disk of this path has too little room left to start a run on: a twentieth, or 64
   * MB.
   */
  public static boolean isFull(Path path) {
    File file = path.toFile();
    return file.getUsableSpace() < Math.min(RESERVE_BYTES, file.getTotalSpace() / 20);
  }

  /** A reader sees the old text or the new, never a part. */
  void replace(Path file, String text) {
    io(
        () ->
            Files.move(
                Files.writeString(file.resolveSibling(file.getFileName() + ".new"), text),
                file,
                ATOMIC_MOVE));
  }

  <T> T io(Action<T> action) {
    try {
      return action.run();
    } catch (IOException e) {
      String cause =
          e instanceof AccessDeniedException
              ? "no permission for " + e.getMessage()
              : e.getMessage();
      throw new StoreException("Cannot use the study folder %s: %s".formatted(path, cause), e);
    }
  }
}
