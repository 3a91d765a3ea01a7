package dev.sonde.app;

import static dev.sonde.app.Cli.sonde;
import static dev.sonde.app.Namespaces.COORDINATOR;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Clusters across network namespaces, in which the workers cannot reach each other. */
@Timeout(300)
@Tag("system")
class ClusterNetworkTest {
  @TempDir Path scratch;

  @Test
  void aPartitionBetweenNamespacesHealsAndTheWorkerHandsInWhatItKept() throws Exception {
    try (Namespaces network = new Namespaces();
        Nodes nodes = new Nodes(scratch, "budget.runs = 6")) {
      network.create("far");
      nodes.address = Namespaces.COORDINATOR_HOST + ":7700";
      nodes.coordinator(network.prefix(COORDINATOR));
      nodes.worker("far", network.prefix("far"));
      nodes.awaitSimulations("start", 2);

      network.disconnect("far");
      nodes.openGate();
      nodes.awaitSaying("far", "Lost the coordinator");
      nodes.awaitSaying("coordinator", "out of reach");
      assertThat(sonde("status", nodes.dir, "--json").json().at("/runs/running").asInt())
          .isEqualTo(2);
      network.connect("far");

      nodes.expectExit("coordinator", 0);
      assertThat(nodes.runs(6).numbers("attempts")).containsOnly(1);
      assertThat(nodes.simulations("start")).hasSize(6);
    }
  }

  @Test
  void workersOnFixedPortsRejoinAfterAnOutageTheCoordinatorsRestartAndTheirOwn() throws Exception {
    List<String> workers = List.of("a", "b", "c");
    try (Namespaces network = new Namespaces();
        Nodes nodes = new Nodes(scratch, "budget.runs = 6")) {
      network.create(workers.toArray(String[]::new));
      nodes.address = Namespaces.COORDINATOR_HOST + ":7700";
      nodes.coordinator(network.prefix(COORDINATOR));
      for (String worker : workers) {
        startOnFixedPort(nodes, network, worker);
      }
      nodes.awaitSimulations("start", 6);

      nodes.kill("coordinator");
      nodes.coordinator(network.prefix(COORDINATOR));
      for (String worker : workers) {
        nodes.awaitSaying(worker, "Joined", 2);
      }

      // The outage also lasts long enough for a full mesh to find b and c unreachable.
      network.disconnect("a");
      nodes.awaitSaying("a", "Lost the coordinator", 2);
      network.connect("a");
      nodes.awaitSaying("a", "Joined", 3);

      nodes.kill("b");
      nodes.openGate();
      nodes.awaitSimulations("end", 6);
      startOnFixedPort(nodes, network, "b");

      for (String name : List.of("coordinator", "a", "b", "c")) {
        nodes.expectExit(name, 0);
      }
      assertThat(nodes.runs(6).numbers("attempts")).containsOnly(1);
      assertThat(nodes.simulations("start")).hasSize(6);
      assertThat(network.packetsBetweenWorkers()).isZero();
    }
  }

  private void startOnFixedPort(Nodes nodes, Namespaces network, String worker) throws IOException {
    nodes.start(
        worker,
        List.of(network.prefix(worker)),
        "worker",
        "--join",
        nodes.address,
        "--credentials",
        nodes.credentials,
        "--slots",
        2,
        "--dir",
        scratch.resolve(worker),
        "--listen",
        network.address(worker) + ":7701");
  }
}
