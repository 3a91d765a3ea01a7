package dev.sonde.actors;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import dev.sonde.engine.CampaignPlan;
import dev.sonde.engine.ComputeThreads;
import dev.sonde.engine.analysis.Analysis;
import dev.sonde.engine.analysis.AnalysisStore;
import dev.sonde.engine.analysis.FieldAnalysis;
import dev.sonde.engine.analysis.UpdateSchedule;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.emulator.EmulatorFit;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.fields.FieldFit;
import dev.sonde.model.fields.FieldRuns;
import dev.sonde.store.SavedSnapshot;
import dev.sonde.store.StoreException;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Owns the {@link Analysis}. Results are conditioned in as the {@link UpdateSchedule} says, and
 * fresh hyper-parameters are swapped in when the workers have them. Whatever comes during one
 * update goes into the next.
 */
final class EmulatorSupervisor extends AbstractBehavior<EmulatorSupervisor.Command> {
  sealed interface Command {}

  /** All of the results so far, which extend those before. */
  record Learn(RunResults results) implements Command {}

  private record Refitted(int track, EmulatorFit fit) implements Command {}

  private record FieldRefitted(int field, FieldFit fit) implements Command {}

  private record FitFailed(int track, TrainingSet data, Throwable cause) implements Command {}

  private record Tick() implements Command {}

  private record Resume(Runnable then) implements Command {}

  private static final Logger LOG = LoggerFactory.getLogger(EmulatorSupervisor.class);

  private final CampaignContext campaign;
  private final AnalysisStore store;
  private final Consumer<Snapshot> analysed;
  private final Consumer<Throwable> failed;
  private final RefitWorkers<TrainingSet, EmulatorFit> refits;
  private final RefitWorkers<FieldRuns, FieldFit> fieldRefits;
  private final Set<Integer> failedTracks = new HashSet<>();
  private final UpdateSchedule schedule;
  private RunResults results;

  /** Empty while an update is being computed. */
  private Optional<Analysis> idle = Optional.empty();

  /** The two consumers are called on actors' threads, so they only send a message. */
  static Behavior<Command> create(
      CampaignContext campaign,
      AnalysisStore store,
      Optional<SavedSnapshot> saved,
      RunResults results,
      Consumer<Snapshot> analysed,
      Consumer<Throwable> failed) {
    return Behaviors.withTimers(
        timers -> {
          timers.startTimerWithFixedDelay(new Tick(), UpdateSchedule.TICK);
          return Behaviors.setup(
              context ->
                  new EmulatorSupervisor(
                      context, campaign, store, saved, results, analysed, failed));
        });
  }

  private EmulatorSupervisor(
      ActorContext<Command> context,
      CampaignContext campaign,
      AnalysisStore store,
      Optional<SavedSnapshot> saved,
      RunResults results,
      Consumer<Snapshot> analysed,
      Consumer<Throwable> failed) {
    super(context);
    this.campaign = campaign;
    this.store = store;
    this.analysed = analysed;
    this.failed = failed;
    this.results = results;
    CampaignPlan plan = campaign.plan();
    schedule = new UpdateSchedule(plan);
    refits = new RefitWorkers<>(plan.emulators().size() + 1, this::spawnWorker);
    fieldRefits = new RefitWorkers<>(plan.schema().fields().size(), this::spawnFieldWorker);
    compute(
        campaign.threads().conditioning(),
        () -> Analysis.restore(plan, results, saved, Parallel.SERIAL),
        this::onUpdated);
  }

  private ActorRef<InferenceWorker.Command<TrainingSet, EmulatorFit>> spawnWorker(int track) {
    ActorRef<Command> self = getContext().getSelf();
    var reports =
        new InferenceWorker.Reports<TrainingSet, EmulatorFit>(
            fit -> self.tell(new Refitted(track, fit)),
            (data, cause) -> self.tell(new FitFailed(track, data, cause)));
    var worker =
        getContext()
            .spawn(
                InferenceWorker.create(
                    campaign.threads(),
                    data -> Analysis.chain(campaign.plan(), track, data),
                    RemoteInference.ofFit(campaign, track),
                    reports),
                "fit-" + track);
    getContext().watch(worker);
    return worker;
  }

  /** A field's runs are too large to send to another node, so it is always fitted here. */
  private ActorRef<InferenceWorker.Command<FieldRuns, FieldFit>> spawnFieldWorker(int field) {
    ActorRef<Command> self = getContext().getSelf();
    var reports =
        new InferenceWorker.Reports<FieldRuns, FieldFit>(
            fit -> self.tell(new FieldRefitted(field, fit)), (runs, cause) -> failed.accept(cause));
    var worker =
        getContext()
            .spawn(
                InferenceWorker.create(
                    campaign.threads(),
                    runs -> FieldAnalysis.chain(campaign.plan(), field, runs),
                    runs -> CompletableFuture.completedFuture(Optional.empty()),
                    reports),
                "field-" + field);
    getContext().watch(worker);
    return worker;
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Learn.class, message -> updateAfter(() -> onLearn(message)))
        .onMessage(Tick.class, message -> updateAfter(this::onTick))
        .onMessage(
            Refitted.class,
            message -> updateAfter(() -> refits.receive(message.track, message.fit)))
        .onMessage(
            FieldRefitted.class,
            message -> updateAfter(() -> fieldRefits.receive(message.field, message.fit)))
        .onMessage(FitFailed.class, message -> updateAfter(() -> onFitFailed(message)))
        .onMessage(Resume.class, message -> updateAfter(message.then))
        .build();
  }

  /** The slots must not wait for a fit that will never come, so a provisional one stands in. */
  private void onFitFailed(FitFailed fit) {
    if (fit.cause instanceof Error) {
      failed.accept(fit.cause);
      return;
    }
    LOG.warn("A fit failed", fit.cause);
    if (failedTracks.add(fit.track)) {
      campaign.notice(
          "A fit failed (%s). Typical hyper-parameters stand in, and it is tried again with later results."
              .formatted(fit.cause));
    }
    ComputeThreads threads = campaign.threads();
    compute(
        threads.chains(),
        () -> Analysis.standIn(fit.data, fit.cause, threads),
        standIn -> refits.receive(fit.track, standIn));
  }

  private void onLearn(Learn learn) {
    results = learn.results;
    schedule.onResult();
  }

  private void onTick() {
    schedule.onTick();
    idle.filter(analysis -> analysis.results().revision() == results.revision())
        .ifPresent(this::refitIfDue);
  }

  private void onUpdated(Analysis analysis) {
    idle = Optional.of(analysis);
    analysed.accept(analysis.snapshot());
    refitIfDue(analysis);
  }

  private void refitIfDue(Analysis analysis) {
    if (schedule.beginRefit(analysis.results().size())) {
      analysis.stale().forEach((track, data) -> refits.request(track, data, data.size()));
      analysis
          .fields()
          .stale()
          .forEach((field, runs) -> fieldRefits.request(field, runs, runs.size()));
    }
  }

  /** Makes the change, and then starts an update if there is anything new and none is under way. */
  private Behavior<Command> updateAfter(Runnable change) {
    change.run();
    boolean refitted = refits.hasFits() || fieldRefits.hasFits();
    if (idle.isPresent()
        && (refitted
            || (idle.get().results().revision() != results.revision()
                && schedule.beginUpdate(idle.get().results().size(), results.size())))) {
      Analysis last = idle.get();
      idle = Optional.empty();
      RunResults known = results;
      Map<Integer, EmulatorFit> fits = refits.takeFits();
      Map<Integer, FieldFit> fieldFits = fieldRefits.takeFits();
      compute(
          campaign.threads().conditioning(),
          () -> {
            Analysis next = last.with(known, fits, fieldFits, Parallel.SERIAL);
            if (refitted) {
              save(next);
            }
            return next;
          },
          this::onUpdated);
    }
    return this;
  }

  private <T> void compute(Executor executor, Supplier<T> work, Consumer<T> then) {
    Continuation.pipe(
        getContext(),
        executor,
        work,
        then,
        Resume::new,
        cause -> new Resume(() -> failed.accept(cause)));
  }

  private void save(Analysis analysis) {
    try {
      store.save(analysis.snapshot());
    } catch (StoreException e) {
      LOG.warn("The snapshot was not saved; it can be rebuilt from the journal", e);
    }
  }
}
