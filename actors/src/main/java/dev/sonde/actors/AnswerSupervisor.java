package dev.sonde.actors;

import static java.util.concurrent.CompletableFuture.runAsync;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.goal.GoalInference;
import dev.sonde.store.SavedAnswer;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Passes snapshots on, each with the goal's latest answer. Its worker does a round on each fresh
 * fit. It goes on until the answer is finished whenever nothing newer waits; but in lock-step only
 * once the runs are over, so that the same seed gives the same runs.
 */
final class AnswerSupervisor extends AbstractBehavior<AnswerSupervisor.Command> {
  sealed interface Command {}

  record Consider(Snapshot snapshot) implements Command {}

  /** No more runs will start, and the answer is wanted. */
  record Conclude() implements Command {}

  private record Answered(Answer answer) implements Command {}

  private record Broke(Throwable cause) implements Command {}

  private static final Logger LOG = LoggerFactory.getLogger(AnswerSupervisor.class);
  private static final Duration BETWEEN_NOTICES = Duration.ofSeconds(10);

  private final CampaignContext workplace;
  private final AnalysisSupervisor.Reports reports;
  private final Optional<ActorRef<InferenceWorker.Command<Snapshot, Answer>>> worker;
  private Snapshot latest = Snapshot.EMPTY;
  private Snapshot followed = Snapshot.EMPTY;
  private Optional<Answer> answer;

  /** What new chains go on from. They read it on their own threads. */
  private volatile Optional<Answer> earlier;

  private Instant nextNotice = Instant.MIN;
  private boolean working;
  private boolean concluding;

  /** The saved answer counts as the latest only if it has seen exactly this many results. */
  static Behavior<Command> create(
      CampaignContext workplace,
      Optional<Answer> saved,
      int results,
      AnalysisSupervisor.Reports reports) {
    return Behaviors.setup(
        context -> new AnswerSupervisor(context, workplace, saved, results, reports));
  }

  private AnswerSupervisor(
      ActorContext<Command> context,
      CampaignContext workplace,
      Optional<Answer> saved,
      int results,
      AnalysisSupervisor.Reports reports) {
    super(context);
    this.workplace = workplace;
    this.reports = reports;
    earlier = saved;
    Optional<GoalInference> inquiry = workplace.plan().goal().inquiry();
    answer = saved.filter(old -> old.fittedOn() == results && inquiry.orElseThrow().stands(old));
    ActorRef<Command> self = context.getSelf();
    var heard =
        new InferenceWorker.Reports<Snapshot, Answer>(
            found -> self.tell(new Answered(found)), (data, cause) -> self.tell(new Broke(cause)));
    Seed seed = workplace.plan().answerSeed();
    worker =
        inquiry.map(
            asked ->
                context.spawn(
                    InferenceWorker.create(
                        workplace.threads(),
                        data -> asked.start(data, earlier, seed),
                        RemoteInference.ofAnswer(workplace, asked, () -> earlier),
                        heard),
                    "chains"));
    worker.ifPresent(context::watch);
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Consider.class, this::onConsider)
        .onMessage(Conclude.class, conclude -> onConclude())
        .onMessage(Answered.class, this::onAnswered)
        .onMessage(Broke.class, this::onBroke)
        .build();
  }

  private Behavior<Command> onConsider(Consider consider) {
    latest = consider.snapshot();
    concluding = false;
    return publish();
  }

  private Behavior<Command> onConclude() {
    if (!concluding) {
      concluding = true;
      answer.ifPresent(this::report);
    }
    drive();

    return this;
  }

  private Behavior<Command> onAnswered(Answered answered) {
    working = false;

    if (answer.equals(Optional.of(answered.answer()))) {
      return publish();
    }
    answer = Optional.of(answered.answer());
    earlier = answer;
    CampaignContext place = workplace;
    runAsync(
            () -> SavedAnswer.write(place.folder(), place.plan().answerKey(), answered.answer()),
            place.threads().conditioning())
        .exceptionally(
            failure -> {
              LOG.warn("The answer was not saved; it can be rebuilt from the journal", failure);
              return null;
            });
    if (concluding) {
      report(answered.answer());
    }
    return publish();
  }

  private Behavior<Command> onBroke(Broke broke) {
    reports.broke().accept(broke.cause());
    return this;
  }

  private Behavior<Command> publish() {
    reports.analysed().accept(worker.isEmpty() ? latest : latest.with(answer));
    drive();
    return this;
  }

  private void drive() {
    if (worker.isEmpty() || working || latest.isEmpty()) {
      return;
    }
    boolean live = workplace.plan().batch().isEmpty();
    boolean fitted = latest.fittedOn() == latest.results().size();
    boolean fresh =
        latest.fittedOn() > Math.max(followed.fittedOn(), answer.map(Answer::fittedOn).orElse(0));
    if (fresh && (live || fitted)) {
      followed = latest;
      working = true;
    } else {
      working =
          fitted && (live || concluding) && answer.filter(found -> !found.finished()).isPresent();
    }
    if (working) {
      worker.get().tell(new InferenceWorker.Follow<>(followed));
    }
  }

  private void report(Answer found) {
    if (!found.finished() && Instant.now().isAfter(nextNotice)) {
      nextNotice = Instant.now().plus(BETWEEN_NOTICES);
      workplace.notice("The runs are over; now for the answer: " + found.progress() + ".");
    }
  }
}
