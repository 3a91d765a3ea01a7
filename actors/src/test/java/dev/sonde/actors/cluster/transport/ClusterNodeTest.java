package dev.sonde.actors.cluster.transport;

import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.ExtendedActorSystem;
import akka.actor.SystemGuardian;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Props;
import akka.actor.typed.javadsl.Adapter;
import akka.actor.typed.javadsl.Behaviors;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class ClusterNodeTest {
  @Test
  @Timeout(60)
  @Tag("system")
  void aNodeEndsAlthoughItsTransportNeverSaysThatItHas(@TempDir Path scratch) throws Exception {
    ClusterCredentials.create(scratch.resolve("keys"));
    Endpoint any = new Endpoint("127.0.0.1", 0);
    ActorSystem<String> system =
        new ClusterNode(
                any,
                any,
                ClusterCredentials.read(scratch.resolve("keys"))
                    .context(new NodeIdentity("test", any)))
            .start(
                ClusterNode.Role.WORKER, Behaviors.receiveMessage(message -> Behaviors.stopped()));
    // The transport is such a hook, and Akka waits for each of them without limit.
    ((ExtendedActorSystem) system.classicSystem())
        .systemGuardian()
        .tell(
            SystemGuardian.RegisterTerminationHook$.MODULE$,
            Adapter.toClassic(system.systemActorOf(Behaviors.ignore(), "deaf", Props.empty())));

    system.tell("stop");

    assertThat(system.getWhenTerminated()).succeedsWithin(Duration.ofSeconds(50));
  }
}
