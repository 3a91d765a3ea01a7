package dev.sonde.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/**
 * Network namespaces for a coordinator and its workers. Each worker has a link of its own to the
 * coordinator, which forwards nothing: a packet from worker to worker is dropped, as by a firewall.
 */
final class Namespaces implements AutoCloseable {
  static final String COORDINATOR = "coordinator";
  static final String COORDINATOR_HOST = "192.0.2.1";

  private final List<String> hosts = new ArrayList<>();

  /** Adds the coordinator's namespace, and one for each worker. */
  void create(String... workers) throws IOException {
    Needs.program("ip");
    Needs.require(
        ip("netns add " + name(COORDINATOR)) == 0, "the right to make network namespaces");
    hosts.add(COORDINATOR);
    configure(COORDINATOR, "link set lo up");
    configure(COORDINATOR, "addr add %s/32 dev lo".formatted(COORDINATOR_HOST));
    inCoordinator("echo 0 > /proc/sys/net/ipv4/ip_forward");
    for (String worker : workers) {
      assertThat(ip("netns add " + name(worker))).isZero();
      hosts.add(worker);
      configure(
          COORDINATOR,
          "link add name to-%s type veth peer name wire netns %s".formatted(worker, name(worker)));
      configure(worker, "link set lo up");
      configure(worker, "addr add %s/32 dev wire".formatted(address(worker)));
      configure(worker, "link set wire up");
      configure(
          worker, "route add 192.0.2.0/24 via %s dev wire onlink".formatted(COORDINATOR_HOST));
      connect(worker);
    }
  }

  String address(String host) {
    return "192.0.2." + (hosts.indexOf(host) + 1);
  }

  /** What goes before a command, to run it on this host. */
  String[] prefix(String host) {
    return new String[] {"ip", "netns", "exec", name(host)};
  }

  void connect(String worker) throws IOException {
    configure(COORDINATOR, "link set to-%s up".formatted(worker));
    configure(COORDINATOR, "route add %s/32 dev to-%s".formatted(address(worker), worker));
  }

  void disconnect(String worker) throws IOException {
    configure(COORDINATOR, "link set to-%s down".formatted(worker));
  }

  /** Linux counts the packets that it was not allowed to forward as InAddrErrors. */
  long packetsBetweenWorkers() throws IOException {
    List<List<String>> table =
        inCoordinator("grep ^Ip: /proc/net/snmp")
            .lines()
            .map(line -> List.of(line.split(" ", -1)))
            .toList();
    return Long.parseLong(table.get(1).get(table.get(0).indexOf("InAddrErrors")));
  }

  private static String inCoordinator(String script) throws IOException {
    Process shell =
        new ProcessBuilder("ip", "netns", "exec", name(COORDINATOR), "sh", "-c", script).start();
    String printed = new String(shell.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(shell.onExit().join().exitValue()).as(script).isZero();
    return printed;
  }

  private static String name(String host) {
    return "sonde-" + ProcessHandle.current().pid() + "-" + host;
  }

  private static void configure(String host, String arguments) throws IOException {
    assertThat(ip("-n " + name(host) + " " + arguments)).as(arguments).isZero();
  }

  private static int ip(String arguments) throws IOException {
    return new ProcessBuilder(("ip " + arguments).split(" ", -1))
        .redirectError(ProcessBuilder.Redirect.DISCARD)
        .start()
        .onExit()
        .join()
        .exitValue();
  }

  @Override
  public void close() throws IOException {
    for (String host : hosts) {
      ip("netns delete " + name(host));
    }
  }
}
