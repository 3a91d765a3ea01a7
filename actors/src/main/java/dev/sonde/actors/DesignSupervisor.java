package dev.sonde.actors;

import static java.util.concurrent.CompletableFuture.supplyAsync;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import akka.actor.typed.javadsl.TimerScheduler;
import dev.sonde.engine.CampaignPlan;
import dev.sonde.engine.ComputeThreads;
import dev.sonde.engine.design.InitialDesign;
import dev.sonde.model.acquisition.AcquisitionContext;
import dev.sonde.model.acquisition.Proposal;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.space.Points;
import dev.sonde.store.Run;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Keeps proposals ready, each aware of the runs in flight and of the proposals before it.
 *
 * <p>A slot waits for the analysis of the latest result for at most a hundredth of a typical run.
 * It waits longer only while the hyper-parameters are far behind the results, or for the criterion;
 * but where there are many slots, the goal's quick one then stands in.
 */
final class DesignSupervisor extends AbstractBehavior<DesignSupervisor.Command> {
  sealed interface Command {}

  /** Asks for this many runs, when the emulators have been sent this many results. */
  record Propose(int count, int results, Duration typicalRun, int slots) implements Command {}

  record Consider(Snapshot snapshot) implements Command {}

  /** The run will never give a result. */
  record Abandon(int run) implements Command {}

  private record Opened(List<double[]> points) implements Command {}

  private record Computed(long epoch, Ready ready) implements Command {}

  private record StoodIn(List<Proposal> proposals) implements Command {}

  private record Broke(Throwable cause) implements Command {}

  private record Impatient() implements Command {}

  private record Ready(Proposal proposal, int fittedOn) {}

  private static final int RUNS_PER_WAIT = 100;

  /** No analysis is done sooner than this, so a shorter wait would be wasted. */
  private static final Duration SHORTEST_WAIT = Duration.ofMillis(50);

  /** Short runs end in bursts, so more than one proposal stands ready for them. */
  private static final int RESERVE = 3;

  /** From this many slots on, they can free up faster than a criterion proposes. */
  private static final int MANY_SLOTS = 32;

  private static final int STAND_INS_AT_ONCE = 16;

  private final CampaignContext workplace;
  private final CampaignPlan plan;
  private final TimerScheduler<Command> timers;
  private final ActorRef<CampaignSupervisor.Command> campaign;
  private final Map<Integer, double[]> inFlight = new TreeMap<>();
  private final List<double[]> abandoned = new ArrayList<>();
  private final Deque<double[]> opening = new ArrayDeque<>();
  private final Deque<Ready> ready = new ArrayDeque<>();

  private Snapshot snapshot = Snapshot.EMPTY;
  private Duration patience = Duration.ZERO;
  private int results;
  private int slots;
  private boolean standingIn;
  private boolean outpaced;
  private int nextRun;
  private int runsLeft;
  private int wanted;
  private boolean computing = true;
  private boolean opened;
  private boolean warned;

  /** Rises when the ready proposals are dropped, which voids the one that builds on them. */
  private long epoch;

  static Behavior<Command> create(
      CampaignContext workplace,
      List<Run> runs,
      int runsLeft,
      ActorRef<CampaignSupervisor.Command> campaign) {
    return Behaviors.withTimers(
        timers ->
            Behaviors.setup(
                context ->
                    new DesignSupervisor(context, timers, workplace, runs, runsLeft, campaign)));
  }

  private DesignSupervisor(
      ActorContext<Command> context,
      TimerScheduler<Command> timers,
      CampaignContext workplace,
      List<Run> runs,
      int runsLeft,
      ActorRef<CampaignSupervisor.Command> campaign) {
    super(context);
    this.timers = timers;
    this.workplace = workplace;
    this.plan = workplace.plan();
    this.campaign = campaign;
    this.runsLeft = runsLeft;
    nextRun = Run.nextNumber(runs);
    results = (int) runs.stream().filter(Run::isInformative).count();
    for (Run run : runs) {
      double[] point = plan.layout().space().toUnit(run.inputs());
      if (run.isInformative() || run.status() == Run.Status.RUNNING) {
        inFlight.put(run.number(), point);
      } else {
        abandoned.add(point);
      }
    }
    double[][] visited = situation().visited();
    context.pipeToSelf(
        supplyAsync(
            () -> InitialDesign.remaining(plan, runs, visited), workplace.threads().proposals()),
        (points, failure) -> failure == null ? new Opened(points) : new Broke(failure));
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Propose.class, this::onPropose)
        .onMessage(Consider.class, this::onConsider)
        .onMessage(Abandon.class, this::onAbandon)
        .onMessage(Opened.class, this::onOpened)
        .onMessage(Computed.class, this::onComputed)
        .onMessage(StoodIn.class, this::onStoodIn)
        .onMessage(Impatient.class, impatient -> serve())
        .onMessage(Broke.class, this::onBroke)
        .build();
  }

  private Behavior<Command> onPropose(Propose request) {
    results = request.results();
    slots = request.slots();
    patience = request.typicalRun().dividedBy(RUNS_PER_WAIT);
    if (wanted == 0 && !isHurried()) {
      timers.startSingleTimer(new Impatient(), patience);
    }
    wanted += request.count();
    return serve();
  }

  private Behavior<Command> onConsider(Consider consider) {
    boolean firstEmulators = snapshot.isEmpty() && !consider.snapshot().isEmpty();
    snapshot = consider.snapshot();
    results = Math.max(results, snapshot.results().size());
    snapshot.results().all().forEach(result -> inFlight.remove(result.run()));
    boolean outdated =
        !ready.isEmpty()
            && (isHurried()
                ? snapshot.fittedOn() > 1.25 * ready.getFirst().fittedOn()
                : snapshot.fittedOn() > ready.getFirst().fittedOn()
                    && snapshot.fittedOn() == results);
    if (outdated || firstEmulators) {
      dropReady();
    }
    return serve();
  }

  private Behavior<Command> onAbandon(Abandon abandon) {
    Optional.ofNullable(inFlight.remove(abandon.run())).ifPresent(abandoned::add);
    return this;
  }

  private Behavior<Command> onOpened(Opened design) {
    computing = false;
    opened = true;
    opening.addAll(design.points());
    return serve();
  }

  private Behavior<Command> onComputed(Computed computed) {
    computing = false;
    Ready next = computed.ready();
    next.proposal().fault().ifPresent(this::warn);
    boolean overtaken =
        ready.isEmpty()
            && !isHurried()
            && snapshot.fittedOn() == results
            && next.fittedOn() < results
            && timers.isTimerActive(new Impatient());
    if (computed.epoch() == epoch
        && !overtaken
        && Points.isNew(next.proposal().point(), situation().visited())) {
      ready.addLast(next);
    }
    return serve();
  }

  private Behavior<Command> onStoodIn(StoodIn stoodIn) {
    standingIn = false;
    double[][] out = inFlight.values().toArray(double[][]::new);
    stoodIn.proposals().stream()
        .filter(proposal -> Points.isNew(proposal.point(), out))
        .limit(wanted)
        .forEach(proposal -> issue(proposal.point(), proposal.criterion()));
    if (!outpaced && !snapshot.isEmpty() && plan.goal().criterion().needsEmulators()) {
      outpaced = true;
      workplace.notice(
          "Slots free up faster than %s proposes, so some runs are space-filling ones."
              .formatted(plan.goal().criterion().name()));
    }
    return serve();
  }

  private Behavior<Command> onBroke(Broke broke) {
    campaign.tell(new CampaignSupervisor.Faulted(ComputeThreads.cause(broke.cause())));
    return this;
  }

  private Behavior<Command> serve() {
    while (wanted > 0 && !opening.isEmpty()) {
      issue(opening.removeFirst(), Run.INITIAL);
    }
    if (!ready.isEmpty() && isFarBehind(ready.getFirst().fittedOn())) {
      dropReady();
    }
    while (wanted > 0 && !ready.isEmpty() && !isWorthWaiting(ready.getFirst())) {
      Proposal proposal = ready.removeFirst().proposal();
      issue(proposal.point(), proposal.criterion());
    }
    int reserve = plan.batch().isPresent() ? 0 : Math.min(isHurried() ? RESERVE : 1, slots);
    if (!computing
        && opening.isEmpty()
        && ready.size() < Math.min(runsLeft, Math.max(wanted, reserve))
        && !isFarBehind(snapshot.fittedOn())) {
      computeNext();
    }
    if (wanted > 0
        && slots >= MANY_SLOTS
        && plan.batch().isEmpty()
        && opened
        && !standingIn
        && !timers.isTimerActive(new Impatient())) {
      standIn();
    }
    return this;
  }

  private void standIn() {
    standingIn = true;
    AcquisitionContext situation = situation();
    int count = Math.min(wanted, STAND_INS_AT_ONCE);
    Seed seed = plan.proposalSeed(nextRun).branch("stand-in");
    getContext()
        .pipeToSelf(
            supplyAsync(
                () -> Proposal.several(plan.goal().quickCriterion(), situation, count, seed),
                workplace.threads().standIns()),
            (proposals, failure) -> failure == null ? new StoodIn(proposals) : new Broke(failure));
  }

  private void issue(double[] point, String criterion) {
    wanted--;
    runsLeft--;
    inFlight.put(nextRun, point);
    campaign.tell(new CampaignSupervisor.Proposed(nextRun++, point, criterion));
  }

  private void computeNext() {
    computing = true;
    long startedIn = epoch;
    AcquisitionContext situation = situation();
    Seed seed = plan.proposalSeed(nextRun + ready.size());
    getContext()
        .pipeToSelf(
            supplyAsync(
                () -> Proposal.of(plan.goal().criterion(), situation, seed),
                workplace.threads().proposals()),
            (proposal, failure) ->
                failure == null
                    ? new Computed(startedIn, new Ready(proposal, situation.snapshot().fittedOn()))
                    : new Broke(failure));
  }

  private AcquisitionContext situation() {
    double[][] out =
        Stream.concat(
                inFlight.values().stream(), ready.stream().map(next -> next.proposal().point()))
            .toArray(double[][]::new);
    return new AcquisitionContext(
        plan.layout().space(), snapshot, out, abandoned.toArray(double[][]::new));
  }

  private void dropReady() {
    ready.clear();
    epoch++;
  }

  private boolean isHurried() {
    return patience.compareTo(SHORTEST_WAIT) < 0 || !plan.goal().criterion().needsEmulators();
  }

  private boolean isWorthWaiting(Ready next) {
    return next.fittedOn() < results && timers.isTimerActive(new Impatient());
  }

  /** A lag of one result per slot is no worse than that of the runs in flight. */
  private boolean isFarBehind(int fittedOn) {
    int allowed = plan.batch().isPresent() ? 0 : Math.max(slots, results / 4);
    return plan.goal().criterion().needsEmulators() && results - fittedOn > allowed;
  }

  private void warn(RuntimeException fault) {
    getContext().getLog().warn("The criterion failed", fault);
    if (!warned) {
      warned = true;
      workplace.notice(
          "The criterion failed (%s); space-filling points stand in whenever it does."
              .formatted(fault));
    }
  }
}
