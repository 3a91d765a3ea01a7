package dev.sonde.actors.cluster.transport;

import akka.actor.Address;
import akka.actor.BootstrapSetup;
import akka.actor.ExtendedActorSystem;
import akka.actor.setup.ActorSystemSetup;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.Props;
import akka.actor.typed.Terminated;
import akka.actor.typed.javadsl.Behaviors;
import akka.remote.artery.tcp.SSLEngineProvider;
import akka.remote.artery.tcp.SSLEngineProviderSetup;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.sonde.actors.Campaign;
import dev.sonde.model.BadInputException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.Map;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLSession;

/**
 * One member of the Akka cluster, on Artery with mutual TLS.
 *
 * @param advertised the address that other nodes connect to; port 0 stands for the port that is
 *     bound
 */
public record ClusterNode(Endpoint bound, Endpoint advertised, SSLContext tls) {
  static final String NAME = "sonde";

  /** How often a worker reports, and the length of one tick of either side's clock. */
  public static final Duration HEARTBEAT = Duration.ofSeconds(1);

  /** After more heartbeats than this without a message, each side takes the other for lost. */
  public static final int MAX_MISSED_HEARTBEATS = 15;

  /**
   * Only the coordinator downs nodes, so its side of any partition survives. Nobody gossips, since
   * a worker need not know of the others, and would call them if it did. Akka cannot turn such a
   * timer off, and its scheduler takes at most 248 days.
   */
  private static final String AKKA =
      """
      akka {
        actor {
          provider = cluster
          allow-java-serialization = off
          serialization-bindings { "dev.sonde.actors.cluster.protocol.ClusterProtocol" = jackson-cbor }
        }
        serialization.jackson.jackson-modules = ["akka.serialization.jackson.AkkaTypedJacksonModule"]
        remote.artery {
          transport = tls-tcp
          bind.bind-timeout = 1 minute
          advanced { maximum-frame-size = 1 MiB, buffer-pool-size = 16, inbound-lanes = 1 }
        }
        cluster {
          downing-provider-class = ""
          run-coordinated-shutdown-when-down = off
          retry-unsuccessful-join-after = 1 s
          gossip-interval = 240 days
          jmx.enabled = off
        }
        coordinated-shutdown.run-by-actor-system-terminate = off
      }
      """;

  /**
   * A node's place in the cluster, which is a star: a worker needs to reach only the coordinator.
   *
   * <p>By default Akka removes a member, and so frees its address, only when all the others reach
   * each other. But a leader waits only for its own data centre, and removes the downed members of
   * any other at once (MembershipState.convergence and ClusterCoreDaemon.leaderActionsOnConvergence
   * in Akka 2.6.21). So the coordinator is a data centre by itself.
   */
  public enum Role {
    COORDINATOR("akka.cluster.multi-data-center.self-data-center = coordinator"),

    /**
     * A worker sends no Akka heartbeats, which would go to other workers, and never leads, so it
     * stays Joining. The reaper's timer is left on, since its ticks also retry the join.
     */
    WORKER(
        """
        akka.cluster {
          multi-data-center.self-data-center = workers
          leader-actions-interval = 240 days
          failure-detector.heartbeat-interval = 240 days
        }
        """);

    private final String config;

    Role(String config) {
      this.config = config;
    }
  }

  private static final String[] CIPHERS = {"TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384"};

  public <T> ActorSystem<T> start(Role role, Behavior<T> guardian) {
    // Binds once for a trial, since Akka would report a taken port in pages of stack traces.
    try (ServerSocket trial = new ServerSocket()) {
      trial.bind(new InetSocketAddress(bound.host(), bound.port()));
    } catch (IOException e) {
      throw new BadInputException(
          "sonde cannot listen on %s (%s); give --listen an address of this machine and a free port."
              .formatted(bound, e.getMessage()),
          e);
    }
    Config addresses =
        ConfigFactory.parseMap(
                Map.of(
                    "canonical.hostname",
                    advertised.host(),
                    "canonical.port",
                    advertised.port(),
                    "bind.hostname",
                    bound.host(),
                    "bind.port",
                    bound.port() == advertised.port() ? "" : bound.port()))
            .atPath("akka.remote.artery");
    Config config =
        addresses
            .withFallback(ConfigFactory.parseString(AKKA + role.config))
            .withFallback(Campaign.akka());
    ActorSystem<T> system =
        ActorSystem.create(
            guardian,
            NAME,
            ActorSystemSetup.create(
                BootstrapSetup.create(config),
                SSLEngineProviderSetup.create(any -> new MutualTls(tls))));
    var unused = system.systemActorOf(shutdownWatchdog(system), "shutdown-watchdog", Props.empty());
    return system;
  }

  /**
   * Forces the actor system to stop five heartbeats after its guardian has. Akka waits without
   * limit for Artery's streams to end, and now and then one never does.
   */
  private static Behavior<String> shutdownWatchdog(ActorSystem<?> system) {
    return Behaviors.setup(
        context -> {
          context.watch(system);
          return Behaviors.receive(String.class)
              .onSignal(
                  Terminated.class,
                  stopped -> {
                    context.scheduleOnce(HEARTBEAT.multipliedBy(5), context.getSelf(), "overdue");
                    return Behaviors.same();
                  })
              .onAnyMessage(
                  overdue -> {
                    ((ExtendedActorSystem) system.classicSystem()).systemGuardian().stop();
                    return Behaviors.same();
                  })
              .build();
        });
  }

  public static Address address(Endpoint endpoint) {
    return new Address("akka", NAME, endpoint.host(), endpoint.port());
  }

  /**
   * Requires a certificate of both ends. Host names are not checked: a node is trusted if the
   * cluster's authority has signed its certificate.
   */
  private record MutualTls(SSLContext tls) implements SSLEngineProvider {
    @Override
    public SSLEngine createServerSSLEngine(String host, int port) {
      SSLEngine engine = engine(false);
      engine.setNeedClientAuth(true);
      return engine;
    }

    @Override
    public SSLEngine createClientSSLEngine(String host, int port) {
      return engine(true);
    }

    @Override
    public scala.Option<Throwable> verifyClientSession(String host, SSLSession session) {
      return scala.Option.empty();
    }

    @Override
    public scala.Option<Throwable> verifyServerSession(String host, SSLSession session) {
      return scala.Option.empty();
    }

    private SSLEngine engine(boolean client) {
      SSLEngine engine = tls.createSSLEngine();
      engine.setUseClientMode(client);
      engine.setEnabledProtocols(new String[] {tls.getProtocol()});
      engine.setEnabledCipherSuites(CIPHERS);
      return engine;
    }
  }
}
