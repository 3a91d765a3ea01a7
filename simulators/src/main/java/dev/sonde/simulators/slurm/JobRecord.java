package dev.sonde.simulators.slurm;

import dev.sonde.simulators.staging.AttemptFolder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The state of an attempt's Slurm job, kept in the attempt's folder so that any sonde process can
 * adopt the job.
 */
final class JobRecord {
  static final String FOLDER = AttemptFolder.STATE + "/slurm";

  /**
   * Holds the job's unique name. It is written once the folder is ready, and before sbatch is
   * called.
   */
  static final String TOKEN = "token";

  /** The job's id, the clusters that were asked for and the one that sbatch named, a line each. */
  static final String ACCEPTED = "accepted";

  static final String REFUSED = "refused";
  static final String SCRIPT = "job.sh";

  /** Sonde's {@link JobFailure}. No job starts the simulator once it is there. */
  static final String END = "end";

  /**
   * The {@link PendingReason}, from just before sbatch is called. The job removes it as it starts.
   */
  static final String PENDING = "pending";

  // These three are written by the job.
  static final String OWNER = "owner";
  static final String SIGNALLED = "signalled";
  static final String EXIT = "exit";

  private static final int LOG_TAIL = 4096;

  private final Path workFolder;
  private final Path folder;

  JobRecord(Path attemptFolder) {
    workFolder = attemptFolder.toAbsolutePath().normalize();
    folder = workFolder.resolve(FOLDER);
  }

  Path workFolder() {
    return workFolder;
  }

  Path script() {
    return folder.resolve(SCRIPT);
  }

  /** Where Slurm itself writes. */
  Path log() {
    return folder.resolve("log.txt");
  }

  void createFolder() throws IOException {
    Files.createDirectories(folder);
  }

  /**
   * The state files that exist. The folder is listed, since NFS caches that a file which was asked
   * for by name is missing.
   */
  Set<String> fileNames() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(file -> String.valueOf(file.getFileName())).collect(Collectors.toSet());
    } catch (NoSuchFileException e) {
      return Set.of();
    }
  }

  Optional<String> read(String name) throws IOException {
    try {
      return Optional.of(
          new String(Files.readAllBytes(folder.resolve(name)), StandardCharsets.UTF_8));
    } catch (NoSuchFileException e) {
      return Optional.empty();
    }
  }

  /** Writes a state file atomically and durably. */
  void write(String name, String text) throws IOException {
    createFolder();
    Path temporary = folder.resolve(name + "-" + UUID.randomUUID());
    Files.writeString(temporary, text, StandardOpenOption.CREATE_NEW, StandardOpenOption.SYNC);
    Files.move(temporary, folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
  }

  /**
   * Keeps the reason for the status, or removes it. No outcome depends on it, so it never throws.
   */
  void setPending(Optional<PendingReason> reason) {
    Optional<String> text = reason.map(given -> given.text() + "\n");
    try {
      if (text.isEmpty()) {
        remove(PENDING);
      } else if (!read(PENDING).equals(text)) {
        write(PENDING, text.get());
      }
    } catch (IOException ignored) {
      // The next query writes it again.
    }
  }

  void remove(String name) throws IOException {
    Files.deleteIfExists(folder.resolve(name));
  }

  /** Never in the future, whatever the file server's clock says. */
  Instant writtenAt(String name) throws IOException {
    return Collections.min(
        List.of(Files.getLastModifiedTime(folder.resolve(name)).toInstant(), Instant.now()));
  }

  /**
   * The time or memory limit that ended the job, if Slurm's last message in the job's log names
   * one. The log lasts longer than the job's entry in squeue.
   */
  Optional<String> limitReached() throws IOException {
    try (InputStream log = Files.newInputStream(log())) {
      log.skipNBytes(Math.max(0, Files.size(log()) - LOG_TAIL));
      return new String(log.readNBytes(LOG_TAIL), StandardCharsets.UTF_8)
          .lines()
          .filter(line -> line.matches("(?i).*(due to|oom.kill|memory limit).*"))
          .reduce((earlier, later) -> later)
          .filter(line -> line.matches("(?i).*(time limit|oom.kill|memory limit).*"))
          .map(
              line ->
                  "Slurm ended the job: "
                      + line.replaceAll("^.*error: |\\*\\*\\*|\\p{Cntrl}", "").strip());
    } catch (NoSuchFileException e) {
      return Optional.empty();
    }
  }
}
