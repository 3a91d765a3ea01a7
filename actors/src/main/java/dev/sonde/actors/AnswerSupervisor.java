package dev.sonde.actors;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import akka.actor.typed.javadsl.TimerScheduler;
import dev.sonde.engine.analysis.AnalysisStore;
import dev.sonde.engine.analysis.AnswerSchedule;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.goal.GoalInference;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Adds the goal's latest answer to each snapshot, and passes it on. It owns the {@link
 * AnswerSchedule}, and has its worker do each round of inference that falls due.
 */
final class AnswerSupervisor extends AbstractBehavior<AnswerSupervisor.Command> {
  sealed interface Command {}

  record Consider(Snapshot snapshot) implements Command {}

  /** No more runs will start, and the answer is wanted. */
  record Conclude() implements Command {}

  private record Answered(Answer answer) implements Command {}

  private record Quiet() implements Command {}

  private static final Logger LOG = LoggerFactory.getLogger(AnswerSupervisor.class);
  private static final Duration BETWEEN_NOTICES = Duration.ofSeconds(10);

  private static final Duration QUIET = Duration.ofSeconds(1);

  private final TimerScheduler<Command> timers;
  private final CampaignContext campaign;
  private final AnalysisStore store;
  private final Consumer<Snapshot> analysed;
  private final AnswerSchedule schedule;
  private final ActorRef<InferenceWorker.Command<Snapshot, Answer>> worker;

  /** What new chains go on from. They read it on their own threads. */
  private volatile Optional<Answer> earlier;

  private Instant nextNotice = Instant.MIN;

  /** The two consumers are called on actors' threads, so they only send a message. */
  static Behavior<Command> create(
      CampaignContext campaign,
      AnalysisStore store,
      Optional<Answer> saved,
      RunResults results,
      Consumer<Snapshot> analysed,
      Consumer<Throwable> failed) {
    return Behaviors.setup(
        context ->
            Behaviors.withTimers(
                timers ->
                    new AnswerSupervisor(
                        context, timers, campaign, store, saved, results, analysed, failed)));
  }

  private AnswerSupervisor(
      ActorContext<Command> context,
      TimerScheduler<Command> timers,
      CampaignContext campaign,
      AnalysisStore store,
      Optional<Answer> saved,
      RunResults results,
      Consumer<Snapshot> analysed,
      Consumer<Throwable> failed) {
    super(context);
    this.timers = timers;
    this.campaign = campaign;
    this.store = store;
    this.analysed = analysed;
    earlier = saved;
    schedule = new AnswerSchedule(campaign.plan(), saved, results);
    GoalInference inference = campaign.plan().goal().inference().orElseThrow();
    ActorRef<Command> self = context.getSelf();
    var reports =
        new InferenceWorker.Reports<Snapshot, Answer>(
            found -> self.tell(new Answered(found)), (data, cause) -> failed.accept(cause));
    worker =
        context.spawn(
            InferenceWorker.create(
                campaign.threads(),
                data -> inference.start(data, earlier, campaign.plan().answerSeed()),
                RemoteInference.ofAnswer(campaign, inference, () -> earlier),
                reports),
            "chains");
    context.watch(worker);
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Consider.class, this::onConsider)
        .onMessage(Conclude.class, conclude -> onConclude())
        .onMessage(Answered.class, this::onAnswered)
        .onMessage(Quiet.class, quiet -> onQuiet())
        .build();
  }

  private Behavior<Command> onConsider(Consider consider) {
    schedule.consider(consider.snapshot);
    analysed.accept(schedule.snapshot());
    return beginRound();
  }

  private Behavior<Command> onConclude() {
    if (!schedule.isConcluding()) {
      schedule.conclude();
      schedule.answer().ifPresent(this::noticeProgress);
    }
    return beginRound();
  }

  private Behavior<Command> onAnswered(Answered answered) {
    if (schedule.answered(answered.answer)) {
      earlier = Optional.of(answered.answer);
      campaign.threads().conditioning().execute(() -> save(answered.answer));
      if (schedule.isConcluding()) {
        noticeProgress(answered.answer);
      }
    }
    analysed.accept(schedule.snapshot());
    return beginRound();
  }

  private Behavior<Command> onQuiet() {
    schedule.quieten();
    followDueSnapshot();
    return this;
  }

  private Behavior<Command> beginRound() {
    followDueSnapshot();
    timers.startSingleTimer(new Quiet(), QUIET);
    return this;
  }

  private void followDueSnapshot() {
    schedule
        .beginRound()
        .ifPresent(snapshot -> worker.tell(new InferenceWorker.Follow<>(snapshot)));
  }

  private void save(Answer answer) {
    try {
      store.save(answer);
    } catch (RuntimeException e) {
      LOG.warn("The answer was not saved; it can be drawn again from the journal", e);
    }
  }

  private void noticeProgress(Answer found) {
    if (!found.finished() && Instant.now().isAfter(nextNotice)) {
      nextNotice = Instant.now().plus(BETWEEN_NOTICES);
      campaign.notice("The runs are over; now for the answer: " + found.progress() + ".");
    }
  }
}
