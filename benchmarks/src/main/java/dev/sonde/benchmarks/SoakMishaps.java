package dev.sonde.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the soak does to a cluster. It touches only the processes and folders of that cluster. */
final class SoakMishaps {
  enum Kind {
    KILL_COORDINATOR,
    KILL_WORKER,
    /** Kills a worker and its simulations. */
    POWER_CUT,
    /** Kills the coordinator, and puts an old copy in its journal's place. */
    RESTORE_JOURNAL,
    /** Kills the coordinator, and deletes its journal and the backup. */
    LOSE_JOURNAL,
    /** Stops every node and simulation for longer than the time-out. */
    SUSPEND,
    /** Takes all permissions from every node's folder of runs for a while. */
    UNREADABLE_RUNS
  }

  static final Duration TIMEOUT = Duration.ofSeconds(10);
  private static final Duration UNREADABLE = Duration.ofSeconds(4);
  private static final int NODES = 3;

  private final Path folder;
  private final Path study;
  private final Path oldJournal;
  private final LocalCluster cluster;
  private final Set<String> killedProcesses = new HashSet<>();

  SoakMishaps(Path folder, LocalCluster cluster) {
    this.folder = folder;
    this.cluster = cluster;
    study = folder.resolve("study.sonde");
    oldJournal = folder.resolve("old-journal.db");
  }

  /** The process ids of the simulations that were killed. */
  Set<String> killedProcesses() {
    return killedProcesses;
  }

  /** {@code worker} is the node that a kill or a power cut is for. */
  void inflict(Kind kind, int worker) throws IOException, InterruptedException {
    if (!Files.exists(oldJournal)) {
      keepCopy();
    }
    switch (kind) {
      case KILL_COORDINATOR -> restart(0, () -> {});
      case KILL_WORKER -> restart(worker, () -> {});
      case POWER_CUT -> {
        List<ProcessHandle> simulations = cluster.process(worker).descendants().toList();
        restart(
            worker,
            () ->
                simulations.stream()
                    .filter(ProcessHandle::destroyForcibly)
                    .forEach(process -> killedProcesses.add("" + process.pid())));
      }
      case RESTORE_JOURNAL ->
          restart(
              0,
              () -> {
                delete("journal.db", "journal.db-journal");
                Files.move(oldJournal, study.resolve("journal.db"));
                keepCopy();
              });
      case LOSE_JOURNAL -> restart(0, () -> delete("journal.db", "journal.backup.db"));
      case SUSPEND -> suspend();
      case UNREADABLE_RUNS -> makeRunsUnreadable();
    }
  }

  private interface Step {
    void run() throws IOException;
  }

  private void restart(int node, Step meanwhile) throws IOException, InterruptedException {
    cluster.process(node).destroyForcibly().waitFor();
    meanwhile.run();
    cluster.start(node);
  }

  /** The backup is whole at any moment, which the journal itself is not. */
  private void keepCopy() throws IOException {
    Files.copy(study.resolve("journal.backup.db"), oldJournal);
  }

  private void delete(String... names) throws IOException {
    for (String name : names) {
      Files.deleteIfExists(study.resolve(name));
    }
  }

  private void suspend() throws IOException, InterruptedException {
    List<String> targets =
        new ArrayList<>(
            IntStream.range(0, NODES).mapToObj(node -> "" + cluster.process(node).pid()).toList());
    signal("STOP", targets);
    // Each simulation is a process group, led by the wrapper that its log names.
    cluster.log("starts").stream()
        .map(line -> line[2])
        .filter(
            pid ->
                ProcessHandle.of(Long.parseLong(pid))
                    .flatMap(process -> process.info().commandLine())
                    .filter(command -> command.contains(folder.toString()))
                    .isPresent())
        .forEach(pid -> targets.add("-" + pid));
    signal("STOP", targets);
    Thread.sleep(TIMEOUT.plusSeconds(2).toMillis());
    signal("CONT", targets);
  }

  private static void signal(String name, List<String> targets)
      throws IOException, InterruptedException {
    new ProcessBuilder(
            Stream.concat(Stream.of("sh", "-c", "kill -s \"$0\" -- \"$@\"", name), targets.stream())
                .toList())
        .start()
        .waitFor();
  }

  private void makeRunsUnreadable() throws IOException, InterruptedException {
    String id = Files.readString(study.resolve("id"));
    List<Path> folders =
        Stream.concat(
                Stream.of(study),
                IntStream.range(1, NODES)
                    .mapToObj(node -> folder.resolve("worker" + node).resolve(id)))
            .map(parent -> parent.resolve("runs"))
            .filter(Files::exists)
            .toList();
    for (Path runs : folders) {
      Files.setPosixFilePermissions(runs, Set.of());
    }
    Thread.sleep(UNREADABLE.toMillis());
    for (Path runs : folders) {
      Files.setPosixFilePermissions(runs, PosixFilePermissions.fromString("rwx------"));
    }
  }
}
