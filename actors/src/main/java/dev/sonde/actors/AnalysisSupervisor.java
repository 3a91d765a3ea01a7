package dev.sonde.actors;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import dev.sonde.engine.analysis.AnalysisStore;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulator.RunResults;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;

/**
 * The parent of the emulator and answer supervisors. When either fails, all three start again after
 * a growing pause, from the results alone, since the saved analysis may be what broke them.
 */
final class AnalysisSupervisor extends AbstractBehavior<AnalysisSupervisor.Command> {
  sealed interface Command {}

  /** All of the results so far. */
  record Learn(RunResults results) implements Command {}

  /** No more runs will start, and the answer is wanted. */
  record Conclude() implements Command {}

  private record Failed(Throwable cause) implements Command {}

  private record Children(
      ActorRef<EmulatorSupervisor.Command> emulators,
      Optional<ActorRef<AnswerSupervisor.Command>> answers) {}

  private final CampaignContext campaign;
  private final AnalysisStore store;
  private final AnalysisStore.Saved saved;
  private final ActorRef<CampaignSupervisor.Command> parent;

  /** Empty until the first results have come. */
  private Optional<Children> children = Optional.empty();

  static Behavior<Command> create(
      CampaignContext campaign,
      AnalysisStore store,
      AnalysisStore.Saved saved,
      ActorRef<CampaignSupervisor.Command> parent) {
    AtomicReference<AnalysisStore.Saved> unused = new AtomicReference<>(saved);
    Behavior<Command> analysis =
        Behaviors.setup(
            context ->
                new AnalysisSupervisor(
                    context, campaign, store, unused.getAndSet(AnalysisStore.Saved.NONE), parent));
    // Messages during a pause are dropped: each start asks for the latest results.
    return Behaviors.supervise(analysis).onFailure(Restarts.WITH_BACKOFF.withStashCapacity(0));
  }

  private AnalysisSupervisor(
      ActorContext<Command> context,
      CampaignContext campaign,
      AnalysisStore store,
      AnalysisStore.Saved saved,
      ActorRef<CampaignSupervisor.Command> parent) {
    super(context);
    this.campaign = campaign;
    this.store = store;
    this.saved = saved;
    this.parent = parent;
    parent.tell(new CampaignSupervisor.AnalysisStarted());
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Learn.class, this::onLearn)
        .onMessage(Conclude.class, conclude -> onConclude())
        .onMessage(Failed.class, this::onFailed)
        .build();
  }

  private Behavior<Command> onLearn(Learn learn) {
    if (children.isEmpty()) {
      children = Optional.of(spawn(learn.results));
    } else {
      children.get().emulators.tell(new EmulatorSupervisor.Learn(learn.results));
    }
    return this;
  }

  private Behavior<Command> onConclude() {
    children
        .flatMap(Children::answers)
        .ifPresent(answers -> answers.tell(new AnswerSupervisor.Conclude()));
    return this;
  }

  private Behavior<Command> onFailed(Failed failed) {
    parent.tell(new CampaignSupervisor.AnalysisFailed(failed.cause));
    throw new IllegalStateException("The analysis starts again.", failed.cause);
  }

  /**
   * Snapshots go from the emulators through the answer's supervisor, if the goal has one, to the
   * campaign.
   */
  private Children spawn(RunResults results) {
    ActorRef<Command> self = getContext().getSelf();
    Consumer<Throwable> failed = cause -> self.tell(new Failed(cause));
    Consumer<Snapshot> toCampaign =
        snapshot -> parent.tell(new CampaignSupervisor.Analysed(snapshot));
    Optional<ActorRef<AnswerSupervisor.Command>> answers =
        campaign
            .plan()
            .goal()
            .inference()
            .map(
                inference ->
                    spawnWatched(
                        AnswerSupervisor.create(
                            campaign, store, saved.answer(), results, toCampaign, failed),
                        "answers"));
    Consumer<Snapshot> next =
        answers
            .<Consumer<Snapshot>>map(
                child -> snapshot -> child.tell(new AnswerSupervisor.Consider(snapshot)))
            .orElse(toCampaign);
    return new Children(
        spawnWatched(
            EmulatorSupervisor.create(campaign, store, saved.snapshot(), results, next, failed),
            "emulators"),
        answers);
  }

  private <M> ActorRef<M> spawnWatched(Behavior<M> behavior, String name) {
    ActorRef<M> child = getContext().spawn(behavior, name);
    getContext()
        .watchWith(
            child,
            new Failed(new IllegalStateException("the actor of the " + name + " has crashed")));
    return child;
  }
}
