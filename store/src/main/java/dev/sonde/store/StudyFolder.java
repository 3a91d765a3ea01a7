package dev.sonde.store;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import dev.sonde.model.BadInputException;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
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

  public interface Action<T> {
    T run() throws IOException;
  }

  public static boolean isAt(Path path) {
    return Files.exists(path.resolve(JOURNAL)) && Files.exists(path.resolve(TURN));
  }

  public static StudyFolder existing(Path path) {
    if (!Files.isRegularFile(path.resolve(JOURNAL))) {
      if (new StudyFolder(path).hasLostItsJournal()) {
        throw new BadInputException(
            "%s has lost its %s. Run the study again with that --dir, and sonde rebuilds it."
                .formatted(path, JOURNAL));
      }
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
    if (Files.exists(path)
        && !Files.exists(path.resolve(JOURNAL))
        && !folder.isVacant()
        && !folder.hasLostItsJournal()) {
      throw new BadInputException(
          "%s exists, and is neither a study folder nor an empty one; choose another with --dir."
              .formatted(path));
    }
    folder.io(() -> Files.isDirectory(path) ? path : Files.createDirectories(path));
    return folder;
  }

  /**
   * Whether it has a backup, or a run folder with sonde's own files. A user's folder may have a
   * runs/ too.
   */
  private boolean hasLostItsJournal() {
    return Files.exists(path.resolve(JournalBackup.NAME))
        || (Files.isDirectory(runs())
            && io(this::runFolderNumbers).stream()
                .anyMatch(
                    run ->
                        Files.exists(runFolder(run).resolve(RunRecordFiles.NAME))
                            || Files.exists(attemptFolder(run, 1).resolve(".sonde"))));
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

  /** As {@link #writeJournal(JournalLease, Consumer)}, with no user to tell. */
  public Journal writeJournal(JournalLease held) {
    return writeJournal(held, notice -> {});
  }

  /**
   * For the holder of a lease. Makes the journal if there is none, from its backup if it was lost,
   * and takes in the runs that only their folders know of.
   */
  public Journal writeJournal(JournalLease held, Consumer<String> notices) {
    boolean missing = Files.notExists(journal());
    if (missing && io(() -> JournalBackup.restore(journal()))) {
      notices.accept("%s was missing, so its backup has taken its place.".formatted(journal()));
    }
    // An emptied journal must not pass for a new one beside what only a study leaves.
    boolean create = missing || Stream.of(runs(), snapshot(), studyCopy()).noneMatch(Files::exists);
    return Journal.writer(
        this,
        create,
        runs -> {
          if (!runs.isEmpty()) {
            notices.accept(recoveryNotice(runs));
          }
        });
  }

  /** Says that these runs were taken back into the journal. */
  public String recoveryNotice(List<Integer> runs) {
    String which =
        runs.size() == 1
            ? "run " + runs.get(0)
            : "%d runs, between %d and %d,"
                .formatted(runs.size(), Collections.min(runs), Collections.max(runs));
    return "The journal was behind %s; %s came back from there, with the inputs and results that the folders hold."
        .formatted(runs(), which);
  }

  public Journal readJournal() {
    return Journal.reader(journal());
  }

  /** Throws if the folder is no longer where it was opened. */
  public void requireInPlace() {
    if (Files.notExists(journal())) {
      throw new FolderMovedException(path);
    }
  }

  Path journal() {
    return path.resolve(JOURNAL);
  }

  Path runs() {
    return path.resolve(RUNS);
  }

  public Path runFolder(int run) {
    return runs().resolve(String.format(Locale.ROOT, "%04d", run));
  }

  public Path attemptFolder(int run, int attempt) {
    return runFolder(run).resolve(Integer.toString(attempt));
  }

  /** Of the runs that have a folder, in order. */
  public List<Integer> runFolderNumbers() throws IOException {
    try (Stream<Path> entries = Files.list(runs())) {
      return entries
          .filter(
              entry ->
                  String.valueOf(entry.getFileName()).matches("\\d{4}|[1-9]\\d{4,8}")
                      && !Files.isRegularFile(entry))
          .map(entry -> Integer.valueOf(String.valueOf(entry.getFileName())))
          .sorted()
          .toList();
    } catch (NoSuchFileException none) {
      return List.of();
    }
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

  /**
   * Keeps the id that workers know the study by, so that a rebuilt journal still gets their
   * results.
   */
  public void recordId(String id) {
    replace(path.resolve("id"), id);
  }

  public Optional<String> recordedId() {
    Path file = path.resolve("id");
    return Optional.of(io(() -> Files.exists(file) ? Files.readString(file).strip() : ""))
        .filter(id -> id.matches("[\\p{XDigit}-]{36}"));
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

  /** Turns a fault of the disk into a {@link StoreException} that names the folder. */
  public <T> T io(Action<T> action) {
    try {
      return action.run();
    } catch (IOException | UncheckedIOException e) {
      if (e instanceof NoSuchFileException && Files.notExists(path)) {
        throw new FolderMovedException(path);
      }
      String cause =
          e instanceof AccessDeniedException
              ? "no permission for " + e.getMessage()
              : StoreException.causes(e);
      throw new StoreException("Cannot use the study folder %s: %s".formatted(path, cause), e);
    }
  }
}
