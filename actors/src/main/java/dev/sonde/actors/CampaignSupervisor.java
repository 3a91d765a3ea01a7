package dev.sonde.actors;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.Terminated;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import dev.sonde.engine.CampaignEvent;
import dev.sonde.engine.analysis.AnalysisStore;
import dev.sonde.engine.campaign.CampaignEffects;
import dev.sonde.engine.campaign.CampaignScheduler;
import dev.sonde.engine.campaign.RecoveredState;
import dev.sonde.engine.design.Demand;
import dev.sonde.engine.design.ProposedRun;
import dev.sonde.engine.requests.PendingRequest;
import dev.sonde.engine.requests.RequestQueue;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.simulators.Outcome;
import dev.sonde.store.Run;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * The root of a campaign. It owns the {@link CampaignScheduler}, and routes messages between that
 * and the design, the analysis and the runners.
 */
final class CampaignSupervisor extends AbstractBehavior<CampaignSupervisor.Command>
    implements CampaignEffects {
  sealed interface Command {}

  record Proposed(ProposedRun proposal) implements Command {}

  record AttemptEnded(int run, Outcome outcome) implements Command {}

  /** The analysis has started, or started again, and needs the results. */
  record AnalysisStarted() implements Command {}

  record Analysed(Snapshot snapshot) implements Command {}

  record AnalysisFailed(Throwable cause) implements Command {}

  /** Something of sonde's own broke, and the study cannot go on. */
  record Faulted(Throwable cause) implements Command {}

  /** An ask, a tell or a raised budget. */
  private record Requested(PendingRequest request) implements Command {}

  private record Journalled(Runnable then) implements Command {}

  private record Tick() implements Command {}

  private final CampaignContext campaign;
  private final CampaignScheduler scheduler;
  private final ActorRef<DesignSupervisor.Command> design;
  private final Map<Integer, ActorRef<SimulatorRunner.Command>> runners = new HashMap<>();
  private ActorRef<AnalysisSupervisor.Command> analysis;
  private int analyses;
  private boolean ended;

  static Behavior<Command> create(
      CampaignContext campaign, RecoveredState state, RequestQueue requests) {
    return Behaviors.withTimers(
        timers -> {
          timers.startTimerWithFixedDelay(new Tick(), CampaignScheduler.TICK);
          return Behaviors.setup(
              context -> new CampaignSupervisor(context, campaign, state, requests));
        });
  }

  private CampaignSupervisor(
      ActorContext<Command> context,
      CampaignContext campaign,
      RecoveredState state,
      RequestQueue requests) {
    super(context);
    this.campaign = campaign;
    ActorRef<Command> self = context.getSelf();
    design = context.spawn(DesignSupervisor.create(campaign, self), "design");
    context.watch(design);
    analysis = spawnAnalysis(state.recorder().store(), state.analysis());
    campaign
        .workers()
        .await(
            state.ledger().runs().stream()
                .filter(run -> run.status() == Run.Status.RUNNING && !run.isAwaited())
                .map(Run::number)
                .collect(Collectors.toSet()));
    scheduler = new CampaignScheduler(campaign.plan(), state, requests, campaign.host(), this);
    scheduler.start();
    requests.deliverTo(request -> self.tell(new Requested(request)));
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Proposed.class, message -> route(() -> scheduler.onProposed(message.proposal)))
        .onMessage(AttemptEnded.class, this::onAttemptEnded)
        .onMessage(AnalysisStarted.class, message -> route(scheduler::onAnalysisStarted))
        .onMessage(Analysed.class, message -> route(() -> scheduler.onAnalysed(message.snapshot)))
        .onMessage(
            AnalysisFailed.class, message -> route(() -> scheduler.onAnalysisFailed(message.cause)))
        .onMessage(Faulted.class, message -> route(() -> scheduler.onFault(message.cause)))
        .onMessage(Requested.class, message -> route(() -> scheduler.onRequest(message.request)))
        .onMessage(Journalled.class, message -> route(message.then))
        .onMessage(Tick.class, message -> route(scheduler::onTick))
        .onSignal(Terminated.class, this::onTerminated)
        .build();
  }

  private Behavior<Command> onAttemptEnded(AttemptEnded message) {
    runners.remove(message.run);
    return route(() -> scheduler.onAttemptEnded(message.run, message.outcome));
  }

  private Behavior<Command> onTerminated(Terminated child) {
    return route(
        () ->
            scheduler.onFault(
                new IllegalStateException(child.getRef().path().name() + " has crashed")));
  }

  private Behavior<Command> route(Runnable call) {
    call.run();
    return ended ? Behaviors.stopped() : this;
  }

  private ActorRef<AnalysisSupervisor.Command> spawnAnalysis(
      AnalysisStore store, AnalysisStore.Saved saved) {
    var child =
        getContext()
            .spawn(
                AnalysisSupervisor.create(campaign, store, saved, getContext().getSelf()),
                "analysis-" + analyses++);
    getContext().watch(child);
    return child;
  }

  @Override
  public <T> void inJournalOrder(Supplier<T> work, Consumer<T> then) {
    Continuation.pipe(
        getContext(), campaign.threads().journal(), work, then, Journalled::new, Faulted::new);
  }

  @Override
  public void startAttempt(Run run, boolean cancelled) {
    var runner =
        getContext()
            .spawn(
                SimulatorRunner.create(campaign, run, cancelled, getContext().getSelf()),
                "run-" + run.number() + "-" + run.attempts());
    runners.put(run.number(), runner);
  }

  @Override
  public void cancelAttempt(int run, boolean stopping) {
    Objects.requireNonNull(runners.get(run)).tell(new SimulatorRunner.Cancel(stopping));
  }

  @Override
  public void demand(Demand demand) {
    design.tell(new DesignSupervisor.Update(demand));
  }

  @Override
  public void analyse(RunResults results) {
    analysis.tell(new AnalysisSupervisor.Learn(results));
  }

  @Override
  public void restartAnalysis(AnalysisStore store) {
    getContext().unwatch(analysis);
    getContext().stop(analysis);
    analysis = spawnAnalysis(store, AnalysisStore.Saved.NONE);
  }

  @Override
  public void conclude() {
    analysis.tell(new AnalysisSupervisor.Conclude());
  }

  @Override
  public Map<String, Integer> workerSlots() {
    return campaign.workers().slots();
  }

  @Override
  public void emit(CampaignEvent event) {
    if (event instanceof CampaignEvent.RunEnded finished) {
      campaign.workers().release(finished.run().number());
    }
    ended |= event instanceof CampaignEvent.Ended;
    campaign.events().accept(event);
  }
}
