package dev.sonde.actors.cluster.worker;

import akka.actor.typed.ActorSystem;
import dev.sonde.actors.cluster.protocol.ClusterProtocol;
import dev.sonde.actors.cluster.protocol.NodeVersions;
import dev.sonde.actors.cluster.transport.ClusterCredentials;
import dev.sonde.actors.cluster.transport.ClusterNode;
import dev.sonde.actors.cluster.transport.Endpoint;
import dev.sonde.actors.cluster.transport.NodeIdentity;
import dev.sonde.actors.cluster.transport.TlsProbe;
import dev.sonde.engine.CampaignPlan;
import dev.sonde.model.BadInputException;
import dev.sonde.simulators.Simulator;
import java.io.IOException;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import javax.net.ssl.SSLContext;

/**
 * A worker process: offers this machine's slots and cores to a coordinator. It waits for the
 * coordinator, and joins again whenever it loses it.
 *
 * <p>A node that was downed cannot rejoin an Akka cluster, so each membership has a new actor
 * system. That is why the retry is a loop here, and not a supervisor's {@code restartWithBackoff}.
 */
public final class Worker implements AutoCloseable {
  /** {@code listen} defaults to the address that reaches the coordinator, and any free port. */
  public record Settings(
      Endpoint join,
      Optional<Endpoint> listen,
      Optional<Endpoint> advertise,
      ClusterCredentials credentials,
      String version,
      int slots,
      Path folder) {}

  /** A study, ready to run here; {@code trouble} says why it cannot. */
  public record Setup(CampaignPlan plan, Simulator simulator, Optional<String> trouble) {}

  public interface Reader {
    /**
     * Opens a bundle's study. Its files are under {@code root}, at the paths that they have on the
     * coordinator.
     */
    Setup read(Map<String, String> study, Path root);
  }

  private final Settings settings;
  private final String version;
  private final Consumer<String> notices;
  private final JobExecutor executor;
  private final SSLContext tls;
  private volatile Optional<ClusterProtocol.Dismiss> dismissal = Optional.empty();
  private volatile boolean joined;
  private volatile boolean leaving;
  private boolean hasListened;
  private String lastNotice = "";

  /** The caller must have the folder to itself. */
  public Worker(Settings settings, Reader reader, Consumer<String> notices) throws IOException {
    this.settings = settings;
    this.notices = notices;
    version = NodeVersions.withProtocol(settings.version);
    tls = settings.credentials.context(new NodeIdentity(version, new Endpoint("worker", 0)));
    executor = new JobExecutor(new WorkerFolder(settings.folder), settings.slots, reader, notices);
  }

  /** Serves until the worker is dismissed or has left, and returns the reason as a sentence. */
  public String run() throws InterruptedException {
    while (dismissal.isEmpty()) {
      if (leaving && executor.activeRuns() == 0) {
        long kept = executor.finishedRuns();
        return kept == 0
            ? "It has no runs."
            : "The coordinator is away, so %d result%s in %s; start a worker there again to hand them in."
                .formatted(kept, kept == 1 ? " stays" : "s stay", settings.folder);
      }
      try {
        serve(TlsProbe.exchange(settings.join, tls, settings.credentials.folder()));
      } catch (IOException e) {
        noticeOnce(
            "Waiting for the coordinator at %s (%s)."
                .formatted(
                    settings.join,
                    e instanceof UnknownHostException ? "that host is unknown" : e.getMessage()));
        Thread.sleep(ClusterNode.HEARTBEAT.toMillis());
      }
    }
    if (dismissal.get().refused()) {
      throw new BadInputException(dismissal.get().reason());
    }
    executor.forgetAll();
    return dismissal.get().reason();
  }

  /**
   * Takes no more runs, and ends once the results of those it has are delivered. Returns how many
   * are still running.
   */
  public long leave() {
    leaving = true;
    executor.leave();
    return executor.activeRuns();
  }

  private void serve(TlsProbe probe) throws IOException {
    if (!probe.identity().version().equals(version)) {
      throw new BadInputException(NodeVersions.mismatch(probe.identity().version(), version));
    }
    Endpoint bound =
        settings.listen.orElse(
            Endpoint.of(probe.localAddress(), settings.advertise.map(Endpoint::port).orElse(0)));
    Endpoint advertised =
        settings.advertise.orElse(
            bound.isWildcard() ? Endpoint.of(probe.localAddress(), bound.port()) : bound);
    joined = false;
    Endpoint coordinator = probe.identity().address();
    ActorSystem<Object> node;
    try {
      node =
          new ClusterNode(bound, advertised, tls)
              .start(
                  ClusterNode.Role.WORKER,
                  WorkerAgent.create(
                      coordinator,
                      executor,
                      version,
                      new WorkerAgent.Listener() {
                        @Override
                        public void joined() {
                          joined = true;
                          noticeOnce("Joined %s as %s.".formatted(coordinator, executor.name()));
                        }

                        @Override
                        public void dismissed(ClusterProtocol.Dismiss dismiss) {
                          dismissal = Optional.of(dismiss);
                        }
                      }));
    } catch (BadInputException cannotListen) {
      if (!hasListened) {
        throw cannotListen;
      }
      // The address was right once, so the port will be freed or the interface come back.
      throw new IOException("this worker cannot listen on " + bound + " just now", cannotListen);
    }
    hasListened = true;
    node.getWhenTerminated().toCompletableFuture().join();
    if (dismissal.isEmpty()) {
      noticeOnce(
          joined
              ? "Lost the coordinator. Simulations go on, and their results are kept."
              : "The coordinator answers, but joining failed. This machine must reach it as %s, and it must reach this one as %s; see --listen and --advertise on both."
                  .formatted(
                      coordinator,
                      advertised.port() == 0 ? advertised.host() + " on any port" : advertised));
    }
  }

  private synchronized void noticeOnce(String sentence) {
    if (!sentence.equals(lastNotice)) {
      notices.accept(sentence);
    }
    lastNotice = sentence;
  }

  @Override
  public void close() {
    executor.close();
  }
}
