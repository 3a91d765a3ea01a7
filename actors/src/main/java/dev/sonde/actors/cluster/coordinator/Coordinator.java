package dev.sonde.actors.cluster.coordinator;

import akka.actor.typed.ActorSystem;
import dev.sonde.actors.Campaign;
import dev.sonde.actors.Cbor;
import dev.sonde.actors.WorkerPool;
import dev.sonde.actors.cluster.protocol.ChunkedTransfer;
import dev.sonde.actors.cluster.protocol.NodeVersions;
import dev.sonde.actors.cluster.protocol.StudyBundle;
import dev.sonde.actors.cluster.transport.ClusterCredentials;
import dev.sonde.actors.cluster.transport.ClusterNode;
import dev.sonde.actors.cluster.transport.Endpoint;
import dev.sonde.actors.cluster.transport.NodeIdentity;
import dev.sonde.model.BadInputException;
import dev.sonde.simulators.Attempt;
import dev.sonde.simulators.Outcome;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * The coordinator's cluster node: accepts workers for a study, and offers them to its campaigns as
 * a {@link WorkerPool}.
 */
public final class Coordinator implements WorkerPool, AutoCloseable {
  /** Notices have a thread of their own, so that a frozen terminal does not block the actor. */
  private final ExecutorService noticeThread = Executors.newSingleThreadExecutor();

  private final ActorSystem<Object> manager;
  private final Endpoint address;
  private volatile Map<String, Integer> slots = Map.of();

  /** {@code grace} is how long the runs of a worker that is away wait for it. */
  public record Settings(
      Endpoint listen,
      Optional<Endpoint> advertise,
      ClusterCredentials credentials,
      String version,
      Duration grace) {}

  public Coordinator(Settings settings, StudyBundle bundle, Consumer<String> notices) {
    Endpoint listen = settings.listen;
    if (listen.port() == 0) {
      throw new BadInputException(
          "--listen needs a port above 0, for the workers to find it again.");
    }
    address =
        settings.advertise.orElse(
            listen.isWildcard() ? new Endpoint(Campaign.hostName(), listen.port()) : listen);
    byte[] bytes = Cbor.write(bundle);
    String version = NodeVersions.withProtocol(settings.version);
    manager =
        new ClusterNode(
                listen, address, settings.credentials.context(new NodeIdentity(version, address)))
            .start(
                ClusterNode.Role.COORDINATOR,
                WorkerManager.create(
                    new WorkerManager.Settings(
                        version,
                        ChunkedTransfer.Payload.of(bytes),
                        StudyBundle.digest(bytes),
                        settings.grace,
                        offered -> slots = offered,
                        text -> noticeThread.execute(() -> notices.accept(text)))));
  }

  /** Where workers join. */
  public Endpoint address() {
    return address;
  }

  @Override
  public Map<String, Integer> slots() {
    return slots;
  }

  @Override
  public void await(Set<Integer> runs) {
    manager.tell(new WorkerManager.Await(runs));
  }

  @Override
  public void release(int run) {
    manager.tell(new WorkerManager.Release(run));
  }

  @Override
  public CompletableFuture<Outcome> run(String worker, Attempt attempt) {
    return start(worker, attempt, false);
  }

  @Override
  public CompletableFuture<Outcome> cancel(String worker, Attempt attempt) {
    return start(worker, attempt, true);
  }

  private CompletableFuture<Outcome> start(String worker, Attempt attempt, boolean cancelled) {
    CompletableFuture<Outcome> outcome = new CompletableFuture<>();
    manager.tell(new WorkerManager.Dispatch(worker, attempt, cancelled, outcome));
    return outcome;
  }

  @Override
  public CompletableFuture<Optional<byte[]>> lend(String chain, Supplier<byte[]> request) {
    if (slots.isEmpty()) {
      return CompletableFuture.completedFuture(Optional.empty());
    }
    return CompletableFuture.supplyAsync(request)
        .thenCompose(
            bytes -> {
              CompletableFuture<Optional<byte[]>> reply = new CompletableFuture<>();
              manager.tell(new WorkerManager.RunChain(chain, bytes, reply));
              return reply;
            });
  }

  /** Tells the workers to exit. Without this they wait for the coordinator to come back. */
  public void dismiss(String reason) {
    manager.tell(new WorkerManager.Close(reason));
    manager.getWhenTerminated().toCompletableFuture().join();
  }

  @Override
  public void close() {
    manager.terminate();
    manager.getWhenTerminated().toCompletableFuture().join();
    noticeThread.shutdown();
  }
}
