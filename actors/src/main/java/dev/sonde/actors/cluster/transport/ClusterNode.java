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
 * @param advertised where the others call it; with port 0, at the one that it is given
 */
public record ClusterNode(Endpoint bound, Endpoint advertised, SSLContext tls) {
  static final String NAME = "sonde";

  /** Each side speaks this often, and gives the other up after so many beats of silence. */
  public static final Duration BEAT = Duration.ofSeconds(1);

  public static final int SILENT_BEATS = 15;

  /** No node downs another but the coordinator, so its side of any partition lives on. */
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
          failure-detector.acceptable-heartbeat-pause = 10 s
          jmx.enabled = off
        }
        coordinated-shutdown.run-by-actor-system-terminate = off
      }
      """;

  private static final String[] CIPHERS = {"TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384"};

  public <T> ActorSystem<T> start(Behavior<T> guardian) {
    // Akka would wrap this refusal in pages of its own.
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
        addresses.withFallback(ConfigFactory.parseString(AKKA)).withFallback(Campaign.akka());
    ActorSystem<T> system =
        ActorSystem.create(
            guardian,
            NAME,
            ActorSystemSetup.create(
                BootstrapSetup.create(config),
                SSLEngineProviderSetup.create(any -> new Engines(tls))));
    var unused = system.systemActorOf(undertaker(system), "undertaker", Props.empty());
    return system;
  }

  /** Akka waits without limit for Artery's streams to end, and now and then one never does. */
  private static Behavior<String> undertaker(ActorSystem<?> system) {
    return Behaviors.setup(
        context -> {
          context.watch(system);
          return Behaviors.receive(String.class)
              .onSignal(
                  Terminated.class,
                  stopped -> {
                    context.scheduleOnce(BEAT.multipliedBy(5), context.getSelf(), "overdue");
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
   * Host names are not checked: the cluster's signature is the whole of a node's right to speak.
   */
  private record Engines(SSLContext tls) implements SSLEngineProvider {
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
