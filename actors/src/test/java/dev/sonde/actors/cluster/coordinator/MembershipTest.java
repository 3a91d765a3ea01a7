package dev.sonde.actors.cluster.coordinator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import akka.actor.Address;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.javadsl.Behaviors;
import akka.cluster.Member;
import akka.cluster.typed.Cluster;
import akka.cluster.typed.Join;
import dev.sonde.actors.cluster.transport.ClusterCredentials;
import dev.sonde.actors.cluster.transport.ClusterNode;
import dev.sonde.actors.cluster.transport.Endpoint;
import dev.sonde.actors.cluster.transport.NodeIdentity;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.StreamSupport;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
@Tag("system")
class MembershipTest {
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  private final List<ActorSystem<?>> systems = new ArrayList<>();
  private SSLContext tls;
  private ActorSystem<?> coordinator;
  private Membership membership;

  @BeforeEach
  void startCluster(@TempDir Path scratch) throws IOException {
    ClusterCredentials.create(scratch.resolve("keys"));
    tls =
        ClusterCredentials.read(scratch.resolve("keys"))
            .context(new NodeIdentity("test", new Endpoint("127.0.0.1", 0)));
    coordinator = start(ClusterNode.Role.COORDINATOR, 0);
    membership = Membership.startCluster(coordinator);
  }

  @AfterEach
  void stopAll() {
    systems.forEach(ActorSystem::terminate);
    systems.forEach(system -> system.getWhenTerminated().toCompletableFuture().join());
  }

  @Test
  void workersThatDoNotReportAreRemovedAlthoughAMemberIsDead() {
    Address silent = join(0).address();
    ActorSystem<?> dead = join(0);
    stop(dead);

    for (int tick = 0; tick <= ClusterNode.MAX_MISSED_HEARTBEATS; tick++) {
      assertThat(membership.contains(silent)).isTrue();
      membership.downAllExcept(Set.of(dead.address()));
    }
    await()
        .atMost(PATIENCE)
        .untilAsserted(
            () ->
                assertThat(members())
                    .containsExactlyInAnyOrder(coordinator.address(), dead.address()));

    membership.downAllExcept(Set.of());
    await()
        .atMost(PATIENCE)
        .untilAsserted(() -> assertThat(members()).containsExactly(coordinator.address()));
  }

  @Test
  void aWorkerReturnsToItsPortAlthoughAnotherMemberIsDead() {
    ActorSystem<?> first = join(0);
    ActorSystem<?> dead = join(0);
    stop(dead);
    stop(first);

    ActorSystem<?> second = join(first.address().getPort().orElseThrow());

    assertThat(members())
        .containsExactlyInAnyOrder(coordinator.address(), dead.address(), second.address());
  }

  private ActorSystem<?> start(ClusterNode.Role role, int port) {
    Endpoint endpoint = new Endpoint("127.0.0.1", port);
    ActorSystem<?> system = new ClusterNode(endpoint, endpoint, tls).start(role, Behaviors.empty());
    systems.add(system);
    return system;
  }

  private ActorSystem<?> join(int port) {
    ActorSystem<?> worker = start(ClusterNode.Role.WORKER, port);
    Cluster cluster = Cluster.get(worker);
    cluster.manager().tell(new Join(coordinator.address()));
    await()
        .atMost(PATIENCE)
        .until(
            () ->
                cluster.state().getMembers().iterator().hasNext()
                    && membership.contains(worker.address()));
    return worker;
  }

  private static void stop(ActorSystem<?> system) {
    system.terminate();
    system.getWhenTerminated().toCompletableFuture().join();
  }

  private List<Address> members() {
    return StreamSupport.stream(Cluster.get(coordinator).state().getMembers().spliterator(), false)
        .map(Member::address)
        .toList();
  }
}
