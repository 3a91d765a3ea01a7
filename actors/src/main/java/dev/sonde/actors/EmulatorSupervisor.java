package dev.sonde.actors;

import static java.util.concurrent.CompletableFuture.supplyAsync;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import dev.sonde.engine.ComputeThreads;
import dev.sonde.engine.analysis.Analysis;
import dev.sonde.engine.analysis.FieldAnalysis;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.EmulatorFit;
import dev.sonde.model.emulator.FitMethod;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.emulator.RunResults.Result;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.fields.FieldFit;
import dev.sonde.model.fields.FieldRuns;
import dev.sonde.store.SavedSnapshot;
import dev.sonde.store.StoreException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Holds the current snapshot. A result is conditioned in at once, and fresh hyper-parameters are
 * swapped in when the workers have them. Whatever comes during one update goes into the next.
 */
final class EmulatorSupervisor extends AbstractBehavior<EmulatorSupervisor.Command> {
  sealed interface Command {}

  record Learn(List<Result> results) implements Command {}

  private record Refitted(int track, EmulatorFit fit) implements Command {}

  private record FieldRefitted(int field, FieldFit fit) implements Command {}

  private record FitBroke(int track, TrainingSet data, Throwable cause) implements Command {}

  private record Updated(Analysis analysis) implements Command {}

  private record Broke(Throwable cause) implements Command {}

  private static final Logger LOG = LoggerFactory.getLogger(EmulatorSupervisor.class);

  private final CampaignContext workplace;
  private final ActorRef<AnswerSupervisor.Command> answers;
  private final Consumer<Throwable> broke;
  private final RefitWorkers<TrainingSet, EmulatorFit> refits;
  private final RefitWorkers<FieldRuns, FieldFit> fieldRefits;

  private final Set<Integer> failed = new HashSet<>();
  private RunResults results;

  /** Empty while an update is being computed. */
  private Optional<Analysis> idle = Optional.empty();

  static Behavior<Command> create(
      CampaignContext workplace,
      RunResults results,
      Optional<SavedSnapshot> saved,
      ActorRef<AnswerSupervisor.Command> answers,
      Consumer<Throwable> broke) {
    return Behaviors.setup(
        context -> new EmulatorSupervisor(context, workplace, results, saved, answers, broke));
  }

  private EmulatorSupervisor(
      ActorContext<Command> context,
      CampaignContext workplace,
      RunResults results,
      Optional<SavedSnapshot> saved,
      ActorRef<AnswerSupervisor.Command> answers,
      Consumer<Throwable> broke) {
    super(context);
    this.workplace = workplace;
    this.answers = answers;
    this.broke = broke;
    this.results = results;
    refits = new RefitWorkers<>(workplace.plan().emulators().size() + 1, this::spawnWorker);
    fieldRefits =
        new RefitWorkers<>(workplace.plan().layout().fields().size(), this::spawnFieldWorker);
    compute(() -> Analysis.restore(workplace.plan(), results, saved, Parallel.SERIAL));
  }

  private ActorRef<InferenceWorker.Command<TrainingSet, EmulatorFit>> spawnWorker(int track) {
    ActorRef<Command> self = getContext().getSelf();
    var reports =
        new InferenceWorker.Reports<TrainingSet, EmulatorFit>(
            fit -> self.tell(new Refitted(track, fit)),
            (data, cause) -> self.tell(new FitBroke(track, data, cause)));
    var worker =
        getContext()
            .spawn(
                InferenceWorker.create(
                    workplace.threads(),
                    data -> Analysis.chain(workplace.plan(), track, data),
                    RemoteInference.ofFit(workplace, track),
                    reports),
                "fit-" + track);
    getContext().watch(worker);
    return worker;
  }

  private ActorRef<InferenceWorker.Command<FieldRuns, FieldFit>> spawnFieldWorker(int field) {
    ActorRef<Command> self = getContext().getSelf();
    var reports =
        new InferenceWorker.Reports<FieldRuns, FieldFit>(
            fit -> self.tell(new FieldRefitted(field, fit)),
            (runs, cause) -> self.tell(new Broke(cause)));
    var worker =
        getContext()
            .spawn(
                InferenceWorker.create(
                    workplace.threads(),
                    runs -> FieldAnalysis.chain(workplace.plan(), field, runs),
                    runs -> CompletableFuture.completedFuture(Optional.empty()),
                    reports),
                "field-" + field);
    getContext().watch(worker);
    return worker;
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Learn.class, this::onLearn)
        .onMessage(Refitted.class, this::onRefitted)
        .onMessage(FieldRefitted.class, this::onFieldRefitted)
        .onMessage(FitBroke.class, this::onFitBroke)
        .onMessage(Updated.class, this::onUpdated)
        .onMessage(Broke.class, broke -> onBroke(broke.cause()))
        .build();
  }

  private Behavior<Command> onLearn(Learn learn) {
    results = results.with(learn.results());
    return update();
  }

  private Behavior<Command> onRefitted(Refitted refitted) {
    refits.receive(refitted.track(), refitted.fit());
    return update();
  }

  private Behavior<Command> onFieldRefitted(FieldRefitted refitted) {
    fieldRefits.receive(refitted.field(), refitted.fit());
    return update();
  }

  /** The slots must not wait for a fit that will never come, so a provisional one stands in. */
  private Behavior<Command> onFitBroke(FitBroke broke) {
    if (broke.cause() instanceof Error) {
      return onBroke(broke.cause());
    }
    LOG.warn("A fit failed", broke.cause());
    if (failed.add(broke.track())) {
      workplace.notice(
          "A fit failed (%s). Typical hyper-parameters stand in, and it is tried again with later results."
              .formatted(broke.cause()));
    }
    String warning =
        "Its fit failed (%s), so it has typical hyper-parameters, not its own."
            .formatted(broke.cause());
    ComputeThreads threads = workplace.threads();
    getContext()
        .pipeToSelf(
            supplyAsync(
                () ->
                    EmulatorFit.of(
                        Emulator.provisional(broke.data()),
                        FitMethod.NONE,
                        List.of(warning),
                        threads),
                threads.chains()),
            (fit, failure) ->
                failure == null
                    ? new Refitted(broke.track(), fit)
                    : new Broke(ComputeThreads.cause(failure)));
    return this;
  }

  private Behavior<Command> onUpdated(Updated updated) {
    Analysis analysis = updated.analysis();
    idle = Optional.of(analysis);
    answers.tell(new AnswerSupervisor.Consider(analysis.snapshot()));
    analysis.stale().forEach((track, data) -> refits.request(track, data, data.size()));
    analysis
        .fields()
        .stale()
        .forEach((field, runs) -> fieldRefits.request(field, runs, runs.size()));
    return refits.isEmpty()
            && fieldRefits.isEmpty()
            && analysis.snapshot().results().size() == results.size()
        ? this
        : update();
  }

  private Behavior<Command> onBroke(Throwable cause) {
    broke.accept(cause);
    return this;
  }

  private Behavior<Command> update() {
    if (idle.isPresent()) {
      Analysis last = idle.get();
      RunResults known = results;
      Map<Integer, EmulatorFit> fresh = refits.drain();
      Map<Integer, FieldFit> freshFields = fieldRefits.drain();
      idle = Optional.empty();
      compute(
          () -> {
            Analysis next = last.with(known, fresh, freshFields, Parallel.SERIAL);
            if (fresh.size() + freshFields.size() > 0) {
              save(next);
            }
            return next;
          });
    }
    return this;
  }

  private void compute(Supplier<Analysis> work) {
    getContext()
        .pipeToSelf(
            supplyAsync(work, workplace.threads().conditioning()),
            (analysis, failure) ->
                failure == null ? new Updated(analysis) : new Broke(ComputeThreads.cause(failure)));
  }

  private void save(Analysis analysis) {
    try {
      SavedSnapshot.of(workplace.plan().snapshotKey(), analysis.snapshot())
          .write(workplace.folder());
    } catch (StoreException e) {
      LOG.warn("The snapshot was not saved; it can be rebuilt from the journal", e);
    }
  }
}
