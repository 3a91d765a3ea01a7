package dev.sonde.actors.cluster.worker;

import akka.actor.Address;
import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorRefResolver;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import akka.cluster.typed.Cluster;
import akka.cluster.typed.Join;
import dev.sonde.actors.cluster.protocol.ChunkedTransfer;
import dev.sonde.actors.cluster.protocol.ClusterProtocol;
import dev.sonde.actors.cluster.transport.ClusterNode;
import dev.sonde.actors.cluster.transport.Endpoint;
import java.util.function.BooleanSupplier;

/**
 * The worker's actor, which lasts for one membership of the cluster. It reports at each heartbeat,
 * and passes the coordinator's messages to the {@link JobExecutor}. It stops when it is dismissed,
 * or the coordinator falls silent or no longer counts it as a member.
 */
final class WorkerAgent extends AbstractBehavior<Object> {
  /** One heartbeat has passed. */
  record Tick() {}

  /** The job with this key has a reply or, for {@link ClusterProtocol#STUDY}, a report is due. */
  private record Changed(String key) {}

  /** Denials of membership to put up with: just after a join, the coordinator's view may lag. */
  private static final int MAX_DENIALS = 2;

  /** Hears of changes to the membership, on the actor's thread. */
  interface Listener {
    void joined();

    void dismissed(ClusterProtocol.Dismiss dismiss);
  }

  private final JobExecutor executor;
  private final String version;
  private final Listener listener;
  private final BooleanSupplier inCluster;
  private final ActorRef<ClusterProtocol> coordinator;
  private final ChunkedTransfer transfer = new ChunkedTransfer();
  private int missedHeartbeats;
  private int denials;
  private boolean joined;

  /** For the guardian of a cluster node, which joins the coordinator at this address. */
  static Behavior<Object> create(
      Endpoint coordinator, JobExecutor executor, String version, Listener listener) {
    return Behaviors.setup(
        context -> {
          Address address = ClusterNode.address(coordinator);
          Cluster cluster = Cluster.get(context.getSystem());
          cluster.manager().tell(new Join(address));
          return create(
              ActorRefResolver.get(context.getSystem()).resolveActorRef(address + "/user"),
              () -> cluster.state().getMembers().iterator().hasNext(),
              executor,
              version,
              listener);
        });
  }

  /** {@code inCluster} says whether Akka has completed the join; no report is sent before. */
  static Behavior<Object> create(
      ActorRef<ClusterProtocol> coordinator,
      BooleanSupplier inCluster,
      JobExecutor executor,
      String version,
      Listener listener) {
    return Behaviors.withTimers(
        timers -> {
          timers.startTimerWithFixedDelay(new Tick(), ClusterNode.HEARTBEAT);
          return Behaviors.setup(
              context ->
                  new WorkerAgent(context, coordinator, inCluster, executor, version, listener));
        });
  }

  private WorkerAgent(
      ActorContext<Object> context,
      ActorRef<ClusterProtocol> coordinator,
      BooleanSupplier inCluster,
      JobExecutor executor,
      String version,
      Listener listener) {
    super(context);
    this.coordinator = coordinator;
    this.inCluster = inCluster;
    this.executor = executor;
    this.version = version;
    this.listener = listener;
    ActorRef<Object> self = context.getSelf();
    executor.onChange(key -> self.tell(new Changed(key)));
  }

  @Override
  public Receive<Object> createReceive() {
    return newReceiveBuilder()
        .onMessage(
            Tick.class,
            tick ->
                ++missedHeartbeats > ClusterNode.MAX_MISSED_HEARTBEATS
                    ? Behaviors.stopped()
                    : report())
        .onMessage(
            Changed.class,
            changed -> changed.key.equals(ClusterProtocol.STUDY) ? report() : send(changed.key, 0))
        .onMessage(ClusterProtocol.ReportAck.class, this::onReportAck)
        .onMessage(ClusterProtocol.Pull.class, pull -> send(pull.key(), pull.offset()))
        .onMessage(
            ClusterProtocol.Chunk.class,
            chunk -> {
              transfer
                  .receive(chunk, coordinator::tell)
                  .ifPresent(bytes -> executor.accept(chunk.key(), bytes));
              return this;
            })
        .onMessage(
            ClusterProtocol.Cancel.class,
            cancel -> {
              executor.cancel(cancel.key());
              return this;
            })
        .onMessage(
            ClusterProtocol.Forget.class,
            forget -> {
              forget.keys().forEach(executor::forget);
              return this;
            })
        .onMessage(
            ClusterProtocol.Dismiss.class,
            dismiss -> {
              listener.dismissed(dismiss);
              return Behaviors.stopped();
            })
        .build();
  }

  private Behavior<Object> onReportAck(ClusterProtocol.ReportAck ack) {
    if (!ack.member()) {
      return ++denials > MAX_DENIALS ? Behaviors.stopped() : this;
    }
    missedHeartbeats = 0;
    denials = 0;
    if (!joined) {
      joined = true;
      listener.joined();
    }
    return this;
  }

  private Behavior<Object> report() {
    if (joined || inCluster.getAsBoolean()) {
      coordinator.tell(executor.report(getContext().getSelf().narrow(), version));
    }
    return this;
  }

  /**
   * Sends a chunk of a reply, but not before a report is acknowledged: only the report tells the
   * coordinator which study the reply belongs to.
   */
  private Behavior<Object> send(String key, int offset) {
    executor
        .reply(key)
        .filter(payload -> joined)
        .ifPresent(payload -> coordinator.tell(payload.chunk(executor.name(), key, offset)));
    return this;
  }
}
