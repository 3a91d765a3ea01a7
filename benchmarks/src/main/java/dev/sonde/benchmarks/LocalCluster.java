package dev.sonde.benchmarks;

import dev.sonde.app.Main;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.store.Run;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A coordinator and its workers on loopback, each a JVM of its own, around the study.conf of a
 * folder. Node 0 is the coordinator.
 */
final class LocalCluster implements AutoCloseable {
  private static final Path SETPRIV = Path.of("/usr/bin/setpriv");

  private final Path folder;
  private final List<String> java;
  private final int[] slots;
  private final String address;
  private final Map<Integer, Process> processes = new HashMap<>();

  /** {@code slots} are by worker; {@code options} are for each JVM. */
  LocalCluster(Path folder, List<String> options, int... slots)
      throws IOException, InterruptedException {
    this.folder = folder;
    this.slots = slots;
    // Permissions bind root only once it has given up these capabilities.
    List<String> unprivileged =
        System.getProperty("user.name").equals("root") && Files.isExecutable(SETPRIV)
            ? List.of(SETPRIV.toString(), "--bounding-set=-dac_override,-dac_read_search")
            : List.of();
    java =
        Stream.of(
                unprivileged,
                List.of(
                    Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                    "-XX:+UseSerialGC",
                    "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED"),
                options,
                List.of(
                    "-cp",
                    Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                        .map(part -> Path.of(part).toAbsolutePath().toString())
                        .collect(Collectors.joining(File.pathSeparator)),
                    Main.class.getName()))
            .flatMap(List::stream)
            .toList();
    address = "127.0.0.1:" + Launcher.freePort();
    spawn("init", "cluster", "init", "credentials").waitFor();
    for (int node = 0; node <= slots.length; node++) {
      start(node);
    }
  }

  void start(int node) throws IOException {
    processes.put(
        node,
        node == 0
            ? spawn(
                "coordinator",
                "run",
                "study.conf",
                "--dir",
                "study.sonde",
                "--no-serve",
                "--listen",
                address,
                "--credentials",
                "credentials")
            : spawn(
                "worker" + node,
                "worker",
                "--join",
                address,
                "--credentials",
                "credentials",
                "--slots",
                "" + slots[node - 1],
                "--dir",
                "worker" + node));
  }

  Process process(int node) {
    return Objects.requireNonNull(processes.get(node));
  }

  /** Once the coordinator has ended. */
  List<Run> runs() throws IOException, InterruptedException {
    if (process(0).waitFor() != 0) {
      throw new IOException(Files.readString(folder.resolve("coordinator.txt")));
    }
    return StoredStudy.read(folder.resolve("study.sonde")).runs();
  }

  /** The lines of one of the folder's files, as words. */
  List<String[]> log(String name) throws IOException {
    Path file = folder.resolve(name);
    return Files.exists(file)
        ? Files.readAllLines(file).stream().map(line -> line.split(" ", -1)).toList()
        : List.of();
  }

  private Process spawn(String name, String... arguments) throws IOException {
    return new ProcessBuilder(Stream.concat(java.stream(), Stream.of(arguments)).toList())
        .directory(folder.toFile())
        .redirectErrorStream(true)
        .redirectOutput(ProcessBuilder.Redirect.appendTo(folder.resolve(name + ".txt").toFile()))
        .start();
  }

  @Override
  public void close() {
    processes.values().forEach(process -> process.destroyForcibly().onExit().join());
  }
}
