package dev.sonde.app.cli;

import dev.sonde.actors.Campaign;
import dev.sonde.actors.cluster.transport.ClusterCredentials;
import dev.sonde.actors.cluster.transport.Endpoint;
import dev.sonde.actors.cluster.worker.Worker;
import dev.sonde.app.run.StudyBundles;
import dev.sonde.app.terminal.LogFile;
import dev.sonde.app.terminal.SignalHandler;
import dev.sonde.app.terminal.Terminal;
import dev.sonde.config.text.TextFormat;
import dev.sonde.model.BadInputException;
import dev.sonde.model.Limits;
import dev.sonde.store.FolderLock;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "worker",
    header = "Lends this machine's slots and cores to a study.",
    description =
        "It waits for the coordinator, joins again by itself whenever it loses it, and exits when the study is done. The first Ctrl-C lets its runs finish; after a second, they go on without it.")
final class WorkerCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Option(
      names = "--join",
      paramLabel = "HOST:PORT",
      required = true,
      description = "Where the coordinator listens.")
  String join = "";

  @Option(
      names = "--slots",
      paramLabel = "N",
      description = "Runs at once; by default 1. With 0 it lends only its cores.")
  int slots = 1;

  @Option(
      names = "--dir",
      paramLabel = "FOLDER",
      description =
          "For its runs; by default sonde-worker-<host>, here. A worker that starts there again takes them up.")
  @Nullable Path dir;

  @Mixin NodeOptions node = new NodeOptions();

  WorkerCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  private record LockedFolder(Path folder, FolderLock lock) {}

  @Override
  @SuppressWarnings("try") // The lock and the log only have to be open.
  public Integer call() throws IOException, InterruptedException {
    if (slots < 0 || slots > Limits.SLOTS) {
      throw new BadInputException(
          "--slots is %d; give 0 up to the limit of %d.".formatted(slots, Limits.SLOTS));
    }
    Endpoint coordinator = Endpoint.parse("--join", join, Optional.empty());
    ClusterCredentials credentials = node.credentials();
    LockedFolder locked = lockFolder();
    try (FolderLock lock = locked.lock;
        LogFile log = new LogFile(locked.folder.resolve("sonde.log"));
        Worker worker =
            new Worker(
                new Worker.Settings(
                    coordinator,
                    node.listen(),
                    node.advertise(),
                    credentials,
                    SondeCommand.version(),
                    slots,
                    locked.folder),
                (study, root) -> StudyBundles.unpack(study, root, this::tell),
                this::tell)) {
      tell("A worker with %s, in %s.".formatted(TextFormat.count(slots, "slot"), locked.folder));
      AtomicBoolean leaving = new AtomicBoolean();
      try (SignalHandler signals =
          new SignalHandler(
              () -> {
                if (leaving.getAndSet(true)) {
                  tell(
                      "Its simulations go on. To hand them in, start a worker with --dir %s."
                          .formatted(locked.folder));
                  Runtime.getRuntime().halt(1);
                }
                long runs = worker.leave();
                tell(
                    "It takes no more runs%s. Press Ctrl-C again to exit at once."
                        .formatted(
                            runs == 0 ? "" : ", and waits for the %d that it has".formatted(runs)));
              })) {
        tell(worker.run());
      }
    }
    return 0;
  }

  /**
   * Locks the worker's folder. Default folders are numbered, since several workers may start in one
   * directory, as under srun.
   */
  private LockedFolder lockFolder() throws IOException {
    for (int count = 1; ; count++) {
      Path folder =
          dir != null
              ? dir
              : Path.of("sonde-worker-" + Campaign.hostName() + (count == 1 ? "" : "-" + count));
      Optional<FolderLock> lock = lock(folder);
      if (lock.isPresent()) {
        return new LockedFolder(folder, lock.get());
      }
      if (dir != null) {
        throw new BadInputException(
            "Another sonde has %s; give this worker a --dir of its own.".formatted(dir));
      }
    }
  }

  private static Optional<FolderLock> lock(Path folder) throws IOException {
    try {
      // Older JDKs refuse to create a folder where a link to one is.
      Path made = Files.isDirectory(folder) ? folder : Files.createDirectories(folder);
      return FolderLock.acquire(made.resolve("lock"), Duration.ZERO);
    } catch (FileSystemException e) {
      String cause =
          Files.isRegularFile(folder)
              ? "it is a file"
              : e instanceof AccessDeniedException ? "no permission" : e.getMessage();
      throw new BadInputException(
          "A worker cannot keep its runs in %s (%s); choose another folder with --dir."
              .formatted(folder, cause),
          e);
    }
  }

  private void tell(String message) {
    LoggerFactory.getLogger(WorkerCommand.class).info("{}", message);
    terminal.say(message);
  }
}
