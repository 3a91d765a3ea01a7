package dev.sonde.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sonde.config.table.Table;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;

/** A cluster of real JVMs, whose simulations wait at a gate and keep a log of their own. */
final class Nodes implements AutoCloseable {
  private static final String SIMULATOR =
      """
      #!/bin/sh
      echo "start $2 $PWD" >> "$1/simulations"
      while [ ! -e "$1/open" ] && [ -d "$1" ]; do sleep 0.1; done
      awk -v a="$3" -v b="$4" -v scale="$(cat scale.txt)" 'BEGIN { print "y", scale * a + b * b; print "z", sin(3 * a) * b }'
      echo "end $2" >> "$1/simulations"
      """;

  final Path root;
  final Path dir;
  final Path credentials;
  final Path study;
  String address;
  private final Map<String, Process> processes = new HashMap<>();

  Nodes(Path root, String keys) throws IOException {
    this.root = root;
    dir = root.resolve("study.sonde");
    credentials = root.resolve("credentials");
    address = "127.0.0.1:" + freePort();
    Cli.sonde("cluster", "init", credentials).expect(0);
    Path home = Files.createDirectory(root.resolve("home [é]"));
    assertThat(Files.writeString(home.resolve("model.sh"), SIMULATOR).toFile().setExecutable(true))
        .isTrue();
    study =
        Files.writeString(
            home.resolve("study.conf"),
            """
        name = spread, inputs = [{ name = a, range = [0, 1] }, { name = b, range = [0, 1] }], outputs = [{ name = y }, { name = z }]
        simulator { command = ["./model.sh", "%s", "{run}", "{a}", "{b}"], files = ["%s"], slots = 0 }
        emulator { inference = map, kernel = matern52, warp = none }
        %s
        """
                .formatted(root, Files.writeString(root.resolve("scale.txt"), "2"), keys));
  }

  static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  Process coordinator(String... prefix) throws IOException {
    return start(
        "coordinator",
        List.of(prefix),
        "run",
        study,
        "--dir",
        dir,
        "--listen",
        address,
        "--credentials",
        credentials);
  }

  Process worker(String name, String... prefix) throws IOException {
    return start(
        name,
        List.of(prefix),
        "worker",
        "--join",
        address,
        "--credentials",
        credentials,
        "--slots",
        2,
        "--dir",
        root.resolve(name));
  }

  Process start(String name, List<String> prefix, Object... arguments) throws IOException {
    Process process =
        Cli.command(prefix, arguments)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(root.resolve(name + ".txt").toFile()))
            .start();
    processes.put(name, process);
    return process;
  }

  void kill(String name) throws InterruptedException {
    processes.get(name).destroyForcibly().waitFor();
  }

  String said(String name) throws IOException {
    return Files.readString(root.resolve(name + ".txt"));
  }

  void awaitSaying(String name, String text) {
    patiently().untilAsserted(() -> assertThat(said(name)).contains(text));
  }

  void awaitSaying(String name, String text, int times) {
    patiently()
        .untilAsserted(
            () ->
                assertThat(said(name).lines().filter(line -> line.contains(text)))
                    .as(said(name))
                    .hasSizeGreaterThanOrEqualTo(times));
  }

  void awaitSimulations(String event, int count) {
    patiently()
        .untilAsserted(
            () ->
                assertThat(simulations(event))
                    .as(said("coordinator"))
                    .hasSizeGreaterThanOrEqualTo(count));
  }

  void expectExit(String name, int status) throws IOException, InterruptedException {
    assertThat(processes.get(name).waitFor(2, TimeUnit.MINUTES)).as(said(name)).isTrue();
    assertThat(processes.get(name).exitValue()).as(said(name)).isEqualTo(status);
  }

  /** The rest of each line of the simulator's log that begins with this word. */
  List<String> simulations(String event) throws IOException {
    Path log = root.resolve("simulations");
    return Files.exists(log)
        ? Files.readAllLines(log).stream()
            .filter(line -> line.startsWith(event))
            .map(line -> line.substring(event.length() + 1))
            .toList()
        : List.of();
  }

  void openGate() throws IOException {
    Files.writeString(root.resolve("open"), "");
  }

  /** Checks that each has the result of its own inputs. */
  Table runs(int count) throws IOException {
    Table runs = Cli.sonde("export", dir, "runs").table(root);
    assertThat(runs.numbers("y"))
        .containsExactly(
            IntStream.range(0, count)
                .mapToDouble(i -> 2 * runs.numbers("a")[i] + Math.pow(runs.numbers("b")[i], 2))
                .toArray(),
            within(1e-4));
    return runs;
  }

  private static ConditionFactory patiently() {
    return Awaitility.await().atMost(Duration.ofMinutes(2));
  }

  @Override
  public void close() throws IOException {
    openGate();
    processes.values().forEach(process -> process.destroyForcibly().onExit().join());
    patiently()
        .until(
            () ->
                ProcessHandle.allProcesses()
                    .noneMatch(
                        process -> process.info().commandLine().orElse("").contains(root + " ")));
  }
}
