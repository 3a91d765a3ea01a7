package dev.sonde.actors.cluster.worker;

import dev.sonde.actors.cluster.protocol.ClusterProtocol;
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
 * Lends this machine's slots and cores to a coordinator. It waits for one, and joins again whenever
 * it loses it.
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
    /** {@code root} stands for the root of the coordinator's files. */
    Setup read(Map<String, String> study, Path root);
  }

  private final Settings settings;
  private final String version;
  private final Consumer<String> say;
  private final JobExecutor workshop;
  private final SSLContext tls;
  private volatile Optional<ClusterProtocol.Dismiss> dismissal = Optional.empty();
  private volatile boolean joined;
  private volatile boolean leaving;
  private String said = "";

  /** The caller must have the folder to itself. */
  public Worker(Settings settings, Reader reader, Consumer<String> say) throws IOException {
    this.settings = settings;
    this.say = say;
    version = withProtocol(settings.version);
    tls = settings.credentials.context(new NodeIdentity(version, new Endpoint("worker", 0)));
    workshop = new JobExecutor(new WorkerFolder(settings.folder), settings.slots, reader, say);
  }

  public static String withProtocol(String version) {
    return "%s (protocol %d)".formatted(version, ClusterProtocol.PROTOCOL);
  }

  public static String mismatch(String coordinator, String worker) {
    return "The coordinator is sonde %s, and this worker is %s; install the same version on both."
        .formatted(coordinator, worker);
  }

  /** Blocks until it is dismissed or has left, and says which. */
  public String run() throws InterruptedException {
    while (dismissal.isEmpty()) {
      if (leaving && workshop.runs(false) == 0) {
        long kept = workshop.runs(true);
        return kept == 0
            ? "It has no runs."
            : "The coordinator is away, so %d result%s in %s; start a worker there again to hand them in."
                .formatted(kept, kept == 1 ? " stays" : "s stay", settings.folder);
      }
      try {
        serve(TlsProbe.exchange(settings.join, tls, settings.credentials.folder()));
      } catch (IOException e) {
        sayOnce(
            "Waiting for the coordinator at %s (%s)."
                .formatted(
                    settings.join,
                    e instanceof UnknownHostException ? "that host is unknown" : e.getMessage()));
        Thread.sleep(ClusterNode.BEAT.toMillis());
      }
    }
    if (dismissal.get().refused()) {
      throw new BadInputException(dismissal.get().reason());
    }
    workshop.forgetAll();
    return dismissal.get().reason();
  }

  /**
   * Takes no more runs, and ends once those that it has are handed in. Returns how many they are.
   */
  public long leave() {
    leaving = true;
    workshop.leave();
    return workshop.runs(false);
  }

  private void serve(TlsProbe greeting) {
    if (!greeting.badge().version().equals(version)) {
      throw new BadInputException(mismatch(greeting.badge().version(), version));
    }
    Endpoint bound =
        settings.listen.orElse(
            Endpoint.of(greeting.own(), settings.advertise.map(Endpoint::port).orElse(0)));
    Endpoint advertised =
        settings.advertise.orElse(
            bound.isWildcard() ? Endpoint.of(greeting.own(), bound.port()) : bound);
    joined = false;
    Endpoint coordinator = greeting.badge().address();
    new ClusterNode(bound, advertised, tls)
        .start(
            WorkerAgent.create(
                coordinator,
                workshop,
                version,
                new WorkerAgent.Fate() {
                  @Override
                  public void joined() {
                    joined = true;
                    sayOnce("Joined %s as %s.".formatted(coordinator, workshop.name()));
                  }

                  @Override
                  public void dismissed(ClusterProtocol.Dismiss dismiss) {
                    dismissal = Optional.of(dismiss);
                  }
                }))
        .getWhenTerminated()
        .toCompletableFuture()
        .join();
    if (dismissal.isEmpty()) {
      sayOnce(
          joined
              ? "Lost the coordinator. Simulations go on, and their results are kept."
              : "The coordinator answers, but joining failed. This machine must reach it as %s, and it must reach this one as %s; see --listen and --advertise on both."
                  .formatted(
                      coordinator,
                      advertised.port() == 0 ? advertised.host() + " on any port" : advertised));
    }
  }

  private synchronized void sayOnce(String sentence) {
    if (!sentence.equals(said)) {
      say.accept(sentence);
    }
    said = sentence;
  }

  @Override
  public void close() {
    workshop.close();
  }
}
