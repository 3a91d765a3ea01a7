package dev.sonde.actors.cluster.coordinator;

import akka.actor.typed.Behavior;
import akka.actor.typed.SupervisorStrategy;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import dev.sonde.actors.cluster.protocol.ChunkedTransfer;
import dev.sonde.actors.cluster.protocol.ClusterProtocol;
import dev.sonde.actors.cluster.transport.ClusterNode;
import dev.sonde.simulators.Attempt;
import dev.sonde.simulators.Outcome;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * The coordinator's actor. It routes the campaign's commands and the workers' messages to the
 * {@link WorkerRegistry} and the {@link JobReconciler}, and gives up on workers that fall silent.
 */
final class WorkerManager extends AbstractBehavior<Object> {
  /** Names all the runs that have no result in the journal. */
  record Await(Set<Integer> runs) {}

  /** Says that the journal has the run's ending, so that its worker may forget it. */
  record Release(int run) {}

  /** Starts or adopts an attempt on a worker, or cancels it there. */
  record Dispatch(
      String worker, Attempt attempt, boolean cancelled, CompletableFuture<Outcome> outcome) {}

  /** Has a worker advance a chain. The reply is empty if the coordinator has to do that itself. */
  record RunChain(String chain, byte[] request, CompletableFuture<Optional<byte[]>> reply) {}

  /** Dismisses the workers, and stops when they have had time to hear it. */
  record Close(String reason) {}

  /** Advances the actor's clock by one heartbeat. */
  record Tick() {}

  private record Closed() {}

  /** {@code slots} and {@code notices} are called on the actor's thread, and must not block. */
  record Settings(
      String version,
      ChunkedTransfer.Payload bundle,
      String digest,
      Duration grace,
      Consumer<Map<String, Integer>> slots,
      Consumer<String> notices) {}

  private final Settings settings;
  private final Membership membership;
  private final RemoteRuns runs = new RemoteRuns();
  private final ChainAssignments chains = new ChainAssignments();
  private final WorkerRegistry workers;
  private final JobReconciler reconciler;

  /** The ticks so far. */
  private long now;

  /** For the guardian of a cluster node, which becomes the cluster's first member. */
  static Behavior<Object> create(Settings settings) {
    return Behaviors.setup(
        context -> create(settings, Membership.startCluster(context.getSystem())));
  }

  static Behavior<Object> create(Settings settings, Membership membership) {
    return Behaviors.supervise(
            Behaviors.<Object>withTimers(
                timers -> {
                  timers.startTimerWithFixedDelay(new Tick(), ClusterNode.HEARTBEAT);
                  return Behaviors.setup(
                      context -> new WorkerManager(context, settings, membership));
                }))
        .onFailure(SupervisorStrategy.resume());
  }

  private WorkerManager(ActorContext<Object> context, Settings settings, Membership membership) {
    super(context);
    this.settings = settings;
    this.membership = membership;
    workers = new WorkerRegistry(settings.digest, settings.notices);
    reconciler = new JobReconciler(settings.bundle, settings.digest, runs, chains);
  }

  @Override
  public Receive<Object> createReceive() {
    return newReceiveBuilder()
        .onMessage(ClusterProtocol.Report.class, this::onReport)
        .onMessage(ClusterProtocol.Chunk.class, this::onChunk)
        .onMessage(ClusterProtocol.Pull.class, this::onPull)
        .onMessage(Await.class, this::onAwait)
        .onMessage(Release.class, this::onRelease)
        .onMessage(Dispatch.class, this::onDispatch)
        .onMessage(RunChain.class, this::onRunChain)
        .onMessage(Tick.class, tick -> onTick())
        .onMessage(Close.class, this::onClose)
        .build();
  }

  private Behavior<Object> onReport(ClusterProtocol.Report report) {
    if (!report.version().equals(settings.version)) {
      workers.refuse(report, settings.version);
      return this;
    }
    boolean member = membership.contains(report.from().path().address());
    report.from().tell(new ClusterProtocol.ReportAck(member));
    if (!member) {
      return this;
    }
    boolean sameAgent = workers.isKnownAgent(report);
    WorkerSession session = workers.record(report, now);
    if (!sameAgent || !session.isReady(settings.digest)) {
      chains.unassign(session.name());
    }
    reconciler.reconcile(session, now);
    if (report.leaving() && hasNoJobs(report)) {
      workers.dismiss(session);
    }
    settings.slots.accept(workers.slots(now));
    return this;
  }

  private boolean hasNoJobs(ClusterProtocol.Report report) {
    return report.running().isEmpty()
        && report.finished().isEmpty()
        && runs.waiting().stream().noneMatch(job -> job.worker.equals(report.worker()));
  }

  private Behavior<Object> onChunk(ClusterProtocol.Chunk chunk) {
    workers.session(chunk.worker()).ifPresent(session -> reconciler.onChunk(session, chunk, now));
    return this;
  }

  private Behavior<Object> onPull(ClusterProtocol.Pull pull) {
    workers.session(pull.worker()).ifPresent(session -> reconciler.onPull(session, pull, now));
    return this;
  }

  private Behavior<Object> onAwait(Await await) {
    runs.await(await.runs);
    return this;
  }

  private Behavior<Object> onRelease(Release release) {
    runs.release(release.run);
    return this;
  }

  private Behavior<Object> onDispatch(Dispatch dispatch) {
    RemoteRuns.Job job = runs.register(dispatch.attempt, dispatch.worker, now);
    var unused = job.outcome.thenAccept(dispatch.outcome::complete);
    job.cancelled |= dispatch.cancelled;
    Optional<WorkerSession> session =
        workers.session(job.worker).filter(known -> known.hasStudy(settings.digest));
    if (session.isPresent() && !job.outcome.isDone()) {
      reconciler.dispatch(session.get(), job, now);
    } else if (workers.hasDeparted(job.worker)) {
      job.outcome.complete(new Outcome.Vanished(Instant.now()));
    }
    return this;
  }

  private Behavior<Object> onRunChain(RunChain command) {
    chains
        .assign(command.chain, workers.ready(), command.request, command.reply)
        .ifPresentOrElse(this::send, () -> command.reply.complete(Optional.empty()));
    return this;
  }

  private void send(ChainAssignments.Request request) {
    workers
        .session(request.worker())
        .ifPresent(session -> session.sendIfStalled(request.key(), request.payload(), now));
  }

  private Behavior<Object> onTick() {
    now++;
    workers.removeSilent(now).forEach(chains::unassign);
    membership.downAllExcept(workers.addresses());
    // After a restart of the coordinator, its workers first get the time to join again.
    if (now > ClusterNode.MAX_MISSED_HEARTBEATS) {
      runs.waiting().stream()
          .filter(job -> workers.session(job.worker).isEmpty())
          .forEach(this::giveUpIfDue);
    }
    settings.slots.accept(workers.slots(now));
    return this;
  }

  /**
   * Ends a run whose worker is away: at once if it is cancelled, and else after the grace period.
   */
  private void giveUpIfDue(RemoteRuns.Job job) {
    Duration away = ClusterNode.HEARTBEAT.multipliedBy(now - job.lastSeenTick);
    if (job.cancelled) {
      job.outcome.complete(new Outcome.Cancelled(Instant.now()));
    } else if (away.compareTo(settings.grace) > 0) {
      job.outcome.complete(new Outcome.Vanished(Instant.now()));
    }
  }

  private Behavior<Object> onClose(Close close) {
    ClusterProtocol.Dismiss dismiss = new ClusterProtocol.Dismiss(close.reason, false);
    workers.all().forEach(session -> session.tell(dismiss));
    Duration linger = ClusterNode.HEARTBEAT.multipliedBy(workers.all().isEmpty() ? 0 : 2);
    getContext().scheduleOnce(linger, getContext().getSelf(), new Closed());
    return Behaviors.receive(Object.class)
        .onMessage(
            ClusterProtocol.Report.class,
            report -> {
              report.from().tell(dismiss);
              return Behaviors.same();
            })
        .onMessage(Closed.class, closed -> Behaviors.stopped())
        .onAnyMessage(other -> Behaviors.same())
        .build();
  }
}
