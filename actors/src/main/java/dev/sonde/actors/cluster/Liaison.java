package dev.sonde.actors.cluster;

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

/**
 * A worker's end of the cluster, for as long as one membership lasts. It stops when the coordinator
 * falls silent or no longer knows it.
 */
final class Liaison extends AbstractBehavior<Object> {
  private record Beat() {}

  /** The workshop has a reply, or under {@link Wire#STUDY} some other news. */
  private record Changed(String key) {}

  /** A coordinator that has only just taken it in may not know so yet. */
  private static final int DENIALS = 2;

  /** What becomes of the worker. Called on the actor's thread. */
  interface Fate {
    void joined();

    void dismissed(Wire.Dismiss dismiss);
  }

  private final Workshop workshop;
  private final String version;
  private final Fate fate;
  private final Cluster cluster;
  private final ActorRef<Wire> coordinator;
  private final Post post = new Post();
  private int silence;
  private int denials;
  private boolean joined;

  static Behavior<Object> create(
      Endpoint coordinator, Workshop workshop, String version, Fate fate) {
    return Behaviors.withTimers(
        timers -> {
          timers.startTimerWithFixedDelay(new Beat(), Node.BEAT);
          return Behaviors.setup(
              context -> new Liaison(context, Node.address(coordinator), workshop, version, fate));
        });
  }

  private Liaison(
      ActorContext<Object> context, Address address, Workshop workshop, String version, Fate fate) {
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
            Beat.class, beat -> ++silence > Node.SILENT_BEATS ? Behaviors.stopped() : report())
        .onMessage(
            Changed.class,
            changed -> changed.key.equals(Wire.STUDY) ? report() : send(changed.key, 0))
        .onMessage(Wire.Heard.class, this::onHeard)
        .onMessage(Wire.Pull.class, pull -> send(pull.key(), pull.offset()))
        .onMessage(
            Wire.Piece.class,
            piece -> {
              post.receive(piece, coordinator::tell)
                  .ifPresent(bytes -> workshop.take(piece.key(), bytes));
              return this;
            })
        .onMessage(
            Wire.Cancel.class,
            cancel -> {
              workshop.cancel(cancel.key());
              return this;
            })
        .onMessage(
            Wire.Forget.class,
            forget -> {
              forget.keys().forEach(workshop::forget);
              return this;
            })
        .onMessage(
            Wire.Dismiss.class,
            dismiss -> {
              fate.dismissed(dismiss);
              return Behaviors.stopped();
            })
        .build();
  }

  private Behavior<Object> onHeard(Wire.Heard heard) {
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
