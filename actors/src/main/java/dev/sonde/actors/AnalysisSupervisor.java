package dev.sonde.actors;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.store.SavedSnapshot;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Starts the emulator and answer supervisors again, after a growing pause, when either breaks.
 * Meanwhile it passes on snapshots with no emulators, so the slots go on with space-filling points.
 */
final class AnalysisSupervisor extends AbstractBehavior<AnalysisSupervisor.Command> {
  sealed interface Command {}

  record Learn(List<RunResults.Result> results) implements Command {}

  /** No more runs will start, and the answer is wanted. */
  record Conclude() implements Command {}

  /** {@code life} counts the starts, so that what a broken actor had still sent is passed over. */
  private record Analysed(int life, Snapshot snapshot) implements Command {}

  private record Broke(int life, Throwable cause) implements Command {}

  private record Restart() implements Command {}

  /** Where those two report. Called on their threads, so they only send a message. */
  record Reports(Consumer<Snapshot> analysed, Consumer<Throwable> broke) {}

  private record Team(
      ActorRef<EmulatorSupervisor.Command> emulators, ActorRef<AnswerSupervisor.Command> answers) {}

  /** With the runs over, it is given up after this many failures in a row. */
  private static final int LAST_TRIES = 3;

  private final CampaignContext workplace;
  private final ActorRef<CampaignSupervisor.Command> campaign;
  private final Backoff backoff = new Backoff();
  private RunResults results;
  private Optional<Team> team;
  private Optional<Throwable> fault = Optional.empty();
  private int life;

  static Behavior<Command> create(
      CampaignContext workplace,
      RecoveredState outset,
      ActorRef<CampaignSupervisor.Command> campaign) {
    return Behaviors.setup(context -> new AnalysisSupervisor(context, workplace, outset, campaign));
  }

  private AnalysisSupervisor(
      ActorContext<Command> context,
      CampaignContext workplace,
      RecoveredState outset,
      ActorRef<CampaignSupervisor.Command> campaign) {
    super(context);
    this.workplace = workplace;
    this.campaign = campaign;
    results = outset.results();
    team = Optional.of(spawn(outset.snapshot(), outset.answer()));
  }

  private Team spawn(Optional<SavedSnapshot> saved, Optional<Answer> answer) {
    ActorRef<Command> self = getContext().getSelf();
    int born = life;
    Reports reports =
        new Reports(
            snapshot -> self.tell(new Analysed(born, snapshot)),
            cause -> self.tell(new Broke(born, cause)));
    var answers =
        getContext()
            .spawn(
                AnswerSupervisor.create(workplace, answer, results.size(), reports),
                "answers-" + life);
    var emulators =
        getContext()
            .spawn(
                EmulatorSupervisor.create(workplace, results, saved, answers, reports.broke),
                "emulators-" + life);
    getContext()
        .watchWith(
            answers, new Broke(life, new IllegalStateException("the answer's actor has crashed")));
    getContext()
        .watchWith(
            emulators,
            new Broke(life, new IllegalStateException("the emulators' actor has crashed")));
    return new Team(emulators, answers);
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Learn.class, this::onLearn)
        .onMessage(Conclude.class, conclude -> onConclude())
        .onMessage(Analysed.class, analysed -> analysed.life == life, this::onAnalysed)
        .onMessage(Broke.class, broke -> broke.life == life, this::onBroke)
        .onMessage(Restart.class, restart -> onRestart())
        .onAnyMessage(outdated -> this)
        .build();
  }

  private Behavior<Command> onLearn(Learn learn) {
    results = results.with(learn.results());
    team.ifPresent(own -> own.emulators.tell(new EmulatorSupervisor.Learn(learn.results())));
    return fault.isPresent() ? doWithout() : this;
  }

  private Behavior<Command> onConclude() {
    team.ifPresent(own -> own.answers.tell(new AnswerSupervisor.Conclude()));
    fault
        .filter(cause -> backoff.failures() >= LAST_TRIES)
        .ifPresent(cause -> campaign.tell(new CampaignSupervisor.Faulted(cause)));
    return this;
  }

  /** After a fault, only an analysis that has come through its fits shows that it is over. */
  private Behavior<Command> onAnalysed(Analysed analysed) {
    if (fault.isPresent() && analysed.snapshot.fittedOn() == 0 && results.size() > 0) {
      return this;
    }
    if (fault.isPresent()) {
      workplace.notice("The analysis works again.");
    }
    fault = Optional.empty();
    if (workplace.plan().goal().isAnswered(analysed.snapshot)) {
      backoff.reset();
    }
    campaign.tell(new CampaignSupervisor.Analysed(analysed.snapshot, false));
    return this;
  }

  private Behavior<Command> onBroke(Broke broke) {
    getContext().getLog().error("The analysis failed", broke.cause);
    if (broke.cause instanceof Error) {
      campaign.tell(new CampaignSupervisor.Faulted(broke.cause));
      return this;
    }
    if (fault.isEmpty()) {
      workplace.notice(
          "The analysis failed (%s). It starts again after a pause; meanwhile the slots go on with space-filling points."
              .formatted(broke.cause));
    }
    fault = Optional.of(broke.cause);
    team.ifPresent(own -> List.of(own.emulators, own.answers).forEach(getContext()::stop));
    team = Optional.empty();
    life++;
    getContext().scheduleOnce(backoff.next(), getContext().getSelf(), new Restart());
    return doWithout();
  }

  /** The saved analysis may be what broke it, so it starts from the results alone. */
  private Behavior<Command> onRestart() {
    team = Optional.of(spawn(Optional.empty(), Optional.empty()));
    return this;
  }

  private Behavior<Command> doWithout() {
    campaign.tell(
        new CampaignSupervisor.Analysed(
            new Snapshot(results, List.of(), Optional.empty(), results.size()), true));
    return this;
  }
}
