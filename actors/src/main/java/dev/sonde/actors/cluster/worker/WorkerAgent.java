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

/**
 * A worker's end of the cluster, for as long as one membership lasts. It stops when the coordinator
 * falls silent or no longer knows it.
 */
final class WorkerAgent extends AbstractBehavior<Object> {
  private record Beat() {}

  /** The workshop has a reply, or under {@link ClusterProtocol#STUDY} some other news. */
  private record Changed(String key) {}

  /** A coordinator that has only just taken it in may not know so yet. */
  private static final int DENIALS = 2;

  /** What becomes of the worker. Called on the actor's thread. */
  interface Fate {
    void joined();

    void dismissed(ClusterProtocol.Dismiss dismiss);
  }

  private final JobExecutor workshop;
  private final String version;
  private final Fate fate;
  private final Cluster cluster;
  private final ActorRef<ClusterProtocol> coordinator;
  private final ChunkedTransfer post = new ChunkedTransfer();
  private int silence;
  private int denials;
  private boolean joined;

  static Behavior<Object> create(
      Endpoint coordinator, JobExecutor workshop, String version, Fate fate) {
    return Behaviors.withTimers(
        timers -> {
          timers.startTimerWithFixedDelay(new Beat(), ClusterNode.BEAT);
          return Behaviors.setup(
              context ->
                  new WorkerAgent(
                      context, ClusterNode.address(coordinator), workshop, version, fate));
        });
  }

  private WorkerAgent(
      ActorContext<Object> context,
      Address address,
      JobExecutor workshop,
      String version,
      Fate fate) {
    super(context);
    this.workshop = workshop;
    this.version = version;
    this.fate = fate;
    cluster = Cluster.get(context.getSystem());
    cluster.manager().tell(new Join(address));
    coordinator = ActorRefResolver.get(context.getSystem()).resolveActorRef(address + "/user");
    ActorRef<Object> self = context.getSelf();
    workshop.onChange(key -> self.tell(new Changed(key)));
  }

  @Override
  public Receive<Object> createReceive() {
    return newReceiveBuilder()
        .onMessage(
            Beat.class,
            beat -> ++silence > ClusterNode.SILENT_BEATS ? Behaviors.stopped() : report())
        .onMessage(
            Changed.class,
            changed -> changed.key.equals(ClusterProtocol.STUDY) ? report() : send(changed.key, 0))
        .onMessage(ClusterProtocol.Heard.class, this::onHeard)
        .onMessage(ClusterProtocol.Pull.class, pull -> send(pull.key(), pull.offset()))
        .onMessage(
            ClusterProtocol.Piece.class,
            piece -> {
              post.receive(piece, coordinator::tell)
                  .ifPresent(bytes -> workshop.take(piece.key(), bytes));
              return this;
            })
        .onMessage(
            ClusterProtocol.Cancel.class,
            cancel -> {
              workshop.cancel(cancel.key());
              return this;
            })
        .onMessage(
            ClusterProtocol.Forget.class,
            forget -> {
              forget.keys().forEach(workshop::forget);
              return this;
            })
        .onMessage(
            ClusterProtocol.Dismiss.class,
            dismiss -> {
              fate.dismissed(dismiss);
              return Behaviors.stopped();
            })
        .build();
  }

  private Behavior<Object> onHeard(ClusterProtocol.Heard heard) {
    if (!heard.member()) {
      return ++denials > DENIALS ? Behaviors.stopped() : this;
    }
    silence = 0;
    denials = 0;
    if (!joined) {
      joined = true;
      fate.joined();
    }
    return this;
  }

  private Behavior<Object> report() {
    if (joined || cluster.state().getMembers().iterator().hasNext()) {
      coordinator.tell(workshop.report(getContext().getSelf().narrow(), version));
    }
    return this;
  }

  /** Until the coordinator has heard which study a reply is of, it must not get one. */
  private Behavior<Object> send(String key, int offset) {
    workshop
        .reply(key)
        .filter(parcel -> joined)
        .ifPresent(parcel -> coordinator.tell(parcel.piece(workshop.name(), key, offset)));
    return this;
  }
}
