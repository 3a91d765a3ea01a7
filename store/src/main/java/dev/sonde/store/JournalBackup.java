package dev.sonde.store;

import dev.sonde.model.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;

/** A recent copy of the journal, beside it. Only a copy that reads back whole replaces the last. */
final class JournalBackup {
  static final String NAME = "journal.backup.db";
  private static final Duration INTERVAL = Duration.ofMinutes(5);

  /**
   * A copy holds up the journal's writes, so a large one is made this many times its duration
   * apart.
   */
  private static final int SPACING = 200;

  private final Path journal;
  private final JournalDatabase database;
  private long changesCopied = -1;
  private long due = System.nanoTime();

  JournalBackup(Path journal, JournalDatabase database) {
    this.journal = journal;
    this.database = database;
  }

  /** What to do about a journal that is damaged. */
  static String advice(Path journal) {
    Path backup = journal.resolveSibling(NAME);
    long written = backup.toFile().lastModified();
    return "Move it away, and run the study again: "
        + (written == 0
            ? "sonde then rebuilds it from runs/."
            : "sonde then starts from its backup %s, of %s, and takes the later runs back from runs/."
                .formatted(backup, Instant.ofEpochSecond(written / 1000)));
  }

  /** Puts the backup in the place of a journal that is missing. False if there is no sound one. */
  static boolean restore(Path journal) throws IOException {
    // SQLite would undo that half-made transaction in whichever file has the name.
    Files.deleteIfExists(journal.resolveSibling(journal.getFileName() + "-journal"));
    Path backup = journal.resolveSibling(NAME);
    if (!Files.exists(backup) || !isSound(backup)) {
      return false;
    }
    Files.move(
        Files.copy(backup, draft(journal), StandardCopyOption.REPLACE_EXISTING),
        journal,
        StandardCopyOption.ATOMIC_MOVE);
    return true;
  }

  void makeIfDue() {
    if (System.nanoTime() - due >= 0) {
      make();
    }
  }

  /** Never throws: the study goes on without it, and the last one stays. */
  void make() {
    long began = System.nanoTime();
    Path draft = draft(journal);
    try {
      long changes = database.changes();
      if (changes != changesCopied
          && journal.toFile().getUsableSpace() > 2 * journal.toFile().length()) {
        Files.deleteIfExists(draft);
        database.update("VACUUM INTO ?", draft.toAbsolutePath().toString());
        if (isSound(draft)) {
          Files.move(draft, journal.resolveSibling(NAME), StandardCopyOption.ATOMIC_MOVE);
          changesCopied = changes;
        }
      }
    } catch (IOException | StoreException e) {
      System.getLogger("dev.sonde")
          .log(System.Logger.Level.DEBUG, "The journal was not backed up", e);
    } finally {
      var unused = draft.toFile().delete();
      due = System.nanoTime() + Math.max(INTERVAL.toNanos(), SPACING * (System.nanoTime() - began));
    }
  }

  private static boolean isSound(Path copy) {
    try (Journal read = Journal.reader(copy)) {
      read.verify();
      read.fieldDigests()
          .forEach((run, fields) -> fields.keySet().forEach(name -> read.field(run, name)));
      return true;
    } catch (StoreException | BadInputException damaged) {
      return false;
    }
  }

  private static Path draft(Path journal) {
    return journal.resolveSibling(NAME + ".new");
  }
}
