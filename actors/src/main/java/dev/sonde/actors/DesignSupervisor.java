package dev.sonde.actors;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import akka.actor.typed.javadsl.TimerScheduler;
import dev.sonde.engine.design.Demand;
import dev.sonde.engine.design.ProposalQueue;
import dev.sonde.engine.design.ProposedRun;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Owns the {@link ProposalQueue}, and has its criterion computed on other threads. */
final class DesignSupervisor extends AbstractBehavior<DesignSupervisor.Command>
    implements ProposalQueue.Effects {
  sealed interface Command {}

  record Update(Demand demand) implements Command {}

  private record Resume(Runnable then) implements Command {}

  private record Failed(Throwable cause) implements Command {}

  private static final String TIMER = "patience";

  private final CampaignContext campaign;
  private final TimerScheduler<Command> timers;
  private final ActorRef<CampaignSupervisor.Command> parent;
  private final ProposalQueue queue;

  static Behavior<Command> create(
      CampaignContext campaign, ActorRef<CampaignSupervisor.Command> parent) {
    return Behaviors.withTimers(
        timers ->
            Behaviors.setup(context -> new DesignSupervisor(context, timers, campaign, parent)));
  }

  private DesignSupervisor(
      ActorContext<Command> context,
      TimerScheduler<Command> timers,
      CampaignContext campaign,
      ActorRef<CampaignSupervisor.Command> parent) {
    super(context);
    this.timers = timers;
    this.campaign = campaign;
    this.parent = parent;
    queue = new ProposalQueue(campaign.plan(), this);
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Update.class, message -> route(() -> queue.update(message.demand)))
        .onMessage(Resume.class, message -> route(message.then))
        .onMessage(
            Failed.class,
            message -> route(() -> parent.tell(new CampaignSupervisor.Faulted(message.cause))))
        .build();
  }

  private Behavior<Command> route(Runnable call) {
    call.run();
    return this;
  }

  @Override
  public void issue(ProposedRun proposal) {
    parent.tell(new CampaignSupervisor.Proposed(proposal));
  }

  @Override
  public <T> void compute(Supplier<T> work, Consumer<T> then) {
    Continuation.pipe(
        getContext(), campaign.threads().proposals(), work, then, Resume::new, Failed::new);
  }

  @Override
  public void startTimer(Duration delay, Runnable then) {
    timers.startSingleTimer(TIMER, new Resume(then), delay);
  }

  @Override
  public void notice(String text) {
    campaign.notice(text);
  }
}
