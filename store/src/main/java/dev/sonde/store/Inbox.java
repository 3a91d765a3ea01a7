package dev.sonde.store;

import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Carries requests from other processes to the sonde that runs a study, and its replies back, as
 * files in the study folder. A sender locks a file while it waits, so the request of one that has
 * died is dropped.
 */
public record Inbox(StudyFolder folder) {
  private static final String LOCK = ".lock";
  private static final String REQUEST = ".request";
  private static final String REPLY = ".reply";

  /** A request that its sender waits on. Closing it withdraws the request. */
  public final class Posted implements AutoCloseable {
    private final String id;
    private final FolderLock lock;

    private Posted(String id, FolderLock lock) {
      this.id = id;
      this.lock = lock;
    }

    public Optional<String> reply() {
      return read(id + REPLY);
    }

    @Override
    public void close() {
      try (lock) {
        delete(id);
      }
    }
  }

  /** False if the study has only been run by a sonde from before there was an inbox. */
  public boolean exists() {
    return Files.isDirectory(path());
  }

  void create() {
    folder.io(() -> Files.createDirectories(path()));
  }

  public Posted post(String request) {
    // The time comes first, so that names sort in the order of posting.
    String id = System.currentTimeMillis() + "-" + UUID.randomUUID();
    Posted posted =
        new Posted(
            id, folder.io(() -> FolderLock.acquire(file(id + LOCK), Duration.ZERO)).orElseThrow());
    try {
      folder.replace(file(id + REQUEST), request);
      return posted;
    } catch (StoreException e) {
      posted.close();
      throw e;
    }
  }

  /** The ids of the requests that wait for a reply, oldest first. Deletes those of dead senders. */
  public List<String> unanswered() {
    Set<String> names =
        folder.io(
            () -> {
              try (Stream<Path> files = exists() ? Files.list(path()) : Stream.empty()) {
                return files
                    .map(file -> String.valueOf(file.getFileName()))
                    .collect(Collectors.toCollection(TreeSet::new));
              }
            });
    List<String> waiting = new ArrayList<>();
    for (String name : names) {
      if (name.endsWith(REQUEST) || name.endsWith(REPLY)) {
        String id = name.substring(0, name.lastIndexOf('.'));
        if (!isAwaited(id)) {
          delete(id);
        } else if (!names.contains(id + REPLY)) {
          waiting.add(id);
        }
      }
    }
    return waiting;
  }

  /** Empty if it has been withdrawn. */
  public Optional<String> request(String id) {
    return read(id + REQUEST);
  }

  /** Whether the request's sender is still there. */
  public boolean isAwaited(String id) {
    return folder.io(
        () -> {
          try {
            return FolderLock.isHeld(file(id + LOCK));
          } catch (NoSuchFileException withdrawn) {
            return false;
          }
        });
  }

  public void reply(String id, String reply) {
    folder.replace(file(id + REPLY), reply);
  }

  private Optional<String> read(String name) {
    return folder.io(
        () -> {
          try {
            return Optional.of(Files.readString(file(name)));
          } catch (NoSuchFileException absent) {
            return Optional.empty();
          }
        });
  }

  /** The request goes first: without its reply, it would be answered again. */
  private void delete(String id) {
    for (String suffix : List.of(REQUEST, REPLY, LOCK)) {
      folder.io(() -> Files.deleteIfExists(file(id + suffix)));
    }
  }

  private Path file(String name) {
    return path().resolve(name);
  }

  private Path path() {
    return folder.path().resolve(StudyFolder.INBOX);
  }
}
