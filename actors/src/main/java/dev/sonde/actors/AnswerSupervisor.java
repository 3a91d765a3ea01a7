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
import dev.sonde.model.goals.Inquiry;
import dev.sonde.model.sampling.Seed;
import dev.sonde.store.SavedAnswer;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Passes snapshots on to the campaign, each with the goal's latest answer. Its worker does a round
 * on each fresh fit. It goes on until the answer is finished whenever nothing newer waits; but in
 * lock-step only once the runs are over, so that the same seed gives the same runs.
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

  private final Workplace workplace;
  private final ActorRef<CampaignSupervisor.Command> campaign;
  private final Optional<ActorRef<McmcWorker.Command<Snapshot, Answer>>> worker;
  private Snapshot latest = Snapshot.EMPTY;
  private Snapshot followed = Snapshot.EMPTY;
  private Optional<Answer> answer;
  private Optional<Throwable> fault = Optional.empty();
  private Instant nextNotice = Instant.MIN;
  private boolean working;
  private boolean concluding;

  /** The saved answer counts as the latest only if it has seen exactly this many results. */
  static Behavior<Command> create(
      Workplace workplace,
      Optional<Answer> saved,
      int results,
      ActorRef<CampaignSupervisor.Command> campaign) {
    return Behaviors.setup(
        context -> new AnswerSupervisor(context, workplace, saved, results, campaign));
  }

  private AnswerSupervisor(
      ActorContext<Command> context,
      Workplace workplace,
      Optional<Answer> saved,
      int results,
      ActorRef<CampaignSupervisor.Command> campaign) {
    super(context);
    this.workplace = workplace;
    this.campaign = campaign;
    Optional<Inquiry> inquiry = workplace.plan().goal().inquiry();
    answer = saved.filter(old -> old.fittedOn() == results && inquiry.orElseThrow().stands(old));
    ActorRef<Command> self = context.getSelf();
    var reports =
        new McmcWorker.Reports<Snapshot, Answer>(
            found -> self.tell(new Answered(found)), (data, cause) -> self.tell(new Broke(cause)));
    Seed seed = workplace.plan().answerSeed();
    worker =
        inquiry.map(
            asked ->
                context.spawn(
                    McmcWorker.create(
                        workplace.threads(), data -> asked.start(data, saved, seed), reports),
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
    if (fault.isPresent() && !working) {
      campaign.tell(new CampaignSupervisor.Faulted(fault.get()));
    }
    return this;
  }

  private Behavior<Command> onAnswered(Answered answered) {
    working = false;
    fault = Optional.empty();
    if (answer.equals(Optional.of(answered.answer()))) {
      return publish();
    }
    answer = Optional.of(answered.answer());
    Workplace place = workplace;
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

  /** The slots must not wait for an answer that will never come. The next fit gets new chains. */
  private Behavior<Command> onBroke(Broke broke) {
    LOG.warn("The chains failed", broke.cause());
    if (fault.isEmpty()) {
      workplace.notice(
          "The chains failed (%s); the runs go on without them until the next result."
              .formatted(broke.cause()));
    }
    working = false;
    fault = Optional.of(broke.cause());
    return publish();
  }

  private Behavior<Command> publish() {
    campaign.tell(
        new CampaignSupervisor.Analysed(
            worker.isEmpty() || fault.isPresent() ? latest : latest.with(answer)));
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
          fitted
              && (live || concluding)
              && fault.isEmpty()
              && answer.filter(found -> !found.finished()).isPresent();
    }
    if (working) {
      worker.get().tell(new McmcWorker.Follow<>(followed));
    }
  }

  private void report(Answer found) {
    if (!found.finished() && Instant.now().isAfter(nextNotice)) {
      nextNotice = Instant.now().plus(BETWEEN_NOTICES);
      workplace.notice("The runs are over, and the chains go on: " + found.progress() + ".");
    }
  }
}
