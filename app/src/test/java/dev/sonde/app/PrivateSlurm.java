package dev.sonde.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.awaitility.Awaitility;

/**
 * A real Slurm of one node, on loopback only, whose daemons are children of the tests and run as
 * their user.
 */
final class PrivateSlurm {
  private static final String CONFIGURATION =
      """
      ClusterName=sonde
      SlurmctldHost=localhost(127.0.0.1)
      SlurmctldPort=PORT_1
      SlurmdPort=PORT_2
      CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
      SlurmUser=USER
      SlurmdUser=USER
      AuthInfo=socket=HOME/munge.socket
      StateSaveLocation=HOME/state
      SlurmdSpoolDir=HOME/spool
      SlurmctldPidFile=HOME/slurmctld.pid
      SlurmdPidFile=HOME/slurmd.pid
      MailProg=/bin/true
      ProctrackType=proctrack/linuxproc
      SelectType=select/cons_tres
      SelectTypeParameters=CR_CPU
      SchedulerParameters=batch_sched_delay=0,sched_interval=1
      SlurmdParameters=config_overrides
      KillWait=2
      NodeName=localhost NodeAddr=127.0.0.1 CPUs=8
      PreemptType=preempt/partition_prio
      PreemptMode=CANCEL
      PartitionName=short Nodes=localhost Default=YES MaxTime=60 GraceTime=60
      PartitionName=urgent Nodes=localhost PriorityTier=2
      """;

  private final Path home;
  private final Deque<Process> daemons = new ArrayDeque<>();

  PrivateSlurm(Path home) {
    this.home = home;
  }

  void start() throws IOException, InterruptedException {
    Stream.of("sbatch", "/usr/sbin/munged", "/usr/sbin/slurmctld", "/usr/sbin/slurmd")
        .forEach(Needs::program);
    // The daemons listen wherever the host name resolves to, so they are told that it is localhost.
    Map<String, String> localhost = asLocalhost();
    assertThat(output(localhost, "hostname")).isEqualTo("localhost");
    InetAddress loopback = InetAddress.getLoopbackAddress();
    try (var first = new ServerSocket(0, 1, loopback);
        var second = new ServerSocket(0, 1, loopback)) {
      Files.writeString(
          home.resolve("slurm.conf"),
          CONFIGURATION
              .replace("PORT_1", "" + first.getLocalPort())
              .replace("PORT_2", "" + second.getLocalPort())
              .replace("USER", System.getProperty("user.name"))
              .replace("HOME", home.toString()));
    }
    Files.createDirectory(home.resolve("state"));
    Files.createDirectory(home.resolve("spool"));
    Path key =
        Files.createFile(
            home.resolve("munge.key"),
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    Files.writeString(key, UUID.randomUUID().toString());
    daemon(
        localhost,
        "munged",
        "--foreground",
        "--force",
        "--key-file=" + key,
        "--socket=" + home.resolve("munge.socket"),
        "--pid-file=" + home.resolve("munged.pid"),
        "--seed-file=" + home.resolve("munge.seed"));
    await(() -> Files.exists(home.resolve("munge.socket")));
    daemon(localhost, "slurmctld", "-D");
    daemon(localhost, "slurmd", "-D", "-N", "localhost");
    await(() -> call("sinfo", "--noheader", "--format=%T").equals("idle"));
  }

  /** The variables that make a daemon or srun take this machine's name for localhost. */
  Map<String, String> asLocalhost() throws IOException, InterruptedException {
    String wrapper = "/usr/lib/%s-linux-gnu/libnss_wrapper.so".formatted(call("uname", "-m"));
    Needs.program(wrapper);
    return Map.of("LD_PRELOAD", wrapper, "NSS_WRAPPER_HOSTNAME", "localhost");
  }

  Map<String, String> environment() {
    return Map.of("SLURM_CONF", home.resolve("slurm.conf").toString());
  }

  String call(String... command) throws IOException, InterruptedException {
    return output(environment(), command);
  }

  /** A line for each job that is not over. */
  List<String> queue(String format) throws IOException, InterruptedException {
    return call("squeue", "--noheader", "--format=" + format).lines().toList();
  }

  void cancelAll() throws IOException, InterruptedException {
    call("scancel", "--partition=short");
    await(() -> queue("%i").isEmpty());
  }

  void stop() throws InterruptedException {
    for (Process daemon : daemons) {
      daemon.destroy();
      if (!daemon.waitFor(10, TimeUnit.SECONDS)) {
        daemon.destroyForcibly().waitFor();
      }
    }
  }

  /** Gives up, with the daemons' log, as soon as one of them has died. */
  void await(Callable<Boolean> condition) {
    Awaitility.await()
        .atMost(Duration.ofMinutes(1))
        .failFast(
            () ->
                assertThat(daemons)
                    .as(Files.readString(home.resolve("log")))
                    .allMatch(Process::isAlive))
        .until(condition);
  }

  private void daemon(Map<String, String> variables, String name, String... arguments)
      throws IOException {
    ProcessBuilder builder =
        builder(
            variables,
            Stream.concat(Stream.of("/usr/sbin/" + name), Stream.of(arguments)).toList());
    daemons.push(
        builder
            .redirectOutput(ProcessBuilder.Redirect.appendTo(home.resolve("log").toFile()))
            .start());
  }

  private String output(Map<String, String> variables, String... command)
      throws IOException, InterruptedException {
    Process process = builder(variables, List.of(command)).start();
    try (InputStream printed = process.getInputStream()) {
      String text = new String(printed.readAllBytes(), StandardCharsets.UTF_8);
      process.waitFor();
      return text.strip();
    }
  }

  private ProcessBuilder builder(Map<String, String> variables, List<String> command) {
    var builder = new ProcessBuilder(command).directory(home.toFile()).redirectErrorStream(true);
    builder
        .environment()
        .keySet()
        .removeIf(name -> name.matches("(SLURM|SBATCH|SQUEUE|SCANCEL|SINFO)_.*"));
    builder.environment().putAll(environment());
    builder.environment().putAll(variables);
    return builder;
  }
}
