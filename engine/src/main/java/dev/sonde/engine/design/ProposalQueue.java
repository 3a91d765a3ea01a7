package dev.sonde.engine.design;

import dev.sonde.engine.CampaignPlan;
import dev.sonde.model.acquisition.AcquisitionContext;
import dev.sonde.model.acquisition.Criterion;
import dev.sonde.model.acquisition.Proposal;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.space.Points;
import dev.sonde.store.Run;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps proposals ready, each aware of the runs in flight and of the proposals before it.
 *
 * <p>A slot waits for the analysis of the latest result for at most a hundredth of a typical run.
 * It waits longer only while the hyper-parameters are far behind the results, or for the criterion;
 * but where there are many slots, the goal's quick criterion then stands in. For one thread.
 */
public final class ProposalQueue {
  /** What the queue has its owner do. Each {@code then} must be called on the owner's thread. */
  public interface Effects {
    void issue(ProposedRun proposal);

    <T> void compute(Supplier<T> work, Consumer<T> then);

    /** As {@link #compute}, but never behind work that was handed to that. */
    <T> void computeStandIns(Supplier<T> work, Consumer<T> then);

    /** Replaces any earlier timer. */
    void startTimer(Duration delay, Runnable then);

    void notice(String text);
  }

  private record Ready(ProposedRun run, int fittedOn) {}

  private static final Logger LOG = LoggerFactory.getLogger(ProposalQueue.class);
  private static final int RUNS_PER_WAIT = 100;

  /** No analysis is done sooner than this, so a shorter wait would be wasted. */
  private static final Duration SHORTEST_WAIT = Duration.ofMillis(50);

  /** Short runs end in bursts, so more than one proposal stands ready for them. */
  private static final int RESERVE = 3;

  /** From this many slots on, they can free up faster than a criterion proposes. */
  private static final int MANY_SLOTS = 32;

  private static final int STAND_INS_AT_ONCE = 16;

  private final CampaignPlan plan;
  private final Criterion criterion;
  private final Effects effects;
  private final Deque<double[]> initialPoints = new ArrayDeque<>();
  private final Deque<Ready> ready = new ArrayDeque<>();

  /** Issued, but not yet counted in the demand. */
  private final Deque<ProposedRun> inTransit = new ArrayDeque<>();

  private final Set<String> noticed = new HashSet<>();
  private Demand demand;

  /** The size of the hypercube that {@link #initialPoints} are of; empty until it is drawn. */
  private OptionalInt initialSize = OptionalInt.empty();

  private boolean computing;
  private boolean standingIn;
  private boolean waitingForFit;

  /** Rises when the ready proposals are dropped, which voids the one that builds on them. */
  private long epoch;

  /**
   * The proposals since the last one issued whose points were taken. The same seed might give them
   * again.
   */
  private int rejected;

  public ProposalQueue(CampaignPlan plan, Effects effects) {
    this.plan = plan;
    this.effects = effects;
    criterion = plan.goal().criterion();
    AcquisitionContext nothing =
        new AcquisitionContext(plan.space(), Snapshot.EMPTY, new double[0][], new double[0][]);
    demand = new Demand(nothing, new InitialDesign(0, 0, 0), 0, 1, 0, 0, 0, Duration.ZERO, 0);
  }

  public void update(Demand next) {
    boolean wasWaiting = wanted() > 0;
    boolean firstEmulators = demand.snapshot().isEmpty() && !next.snapshot().isEmpty();
    for (long i = demand.received(); i < next.received(); i++) {
      inTransit.removeFirst();
    }
    demand = next;
    if (firstEmulators || (!ready.isEmpty() && isOutdated(ready.getFirst().fittedOn()))) {
      dropReady();
    }
    if (!wasWaiting && wanted() > 0 && !isHurried()) {
      waitingForFit = true;
      effects.startTimer(patience(), this::onPatienceOver);
    }
    serve();
  }

  private void onPatienceOver() {
    waitingForFit = false;
    serve();
  }

  private void serve() {
    if (!serveInitialDesign()) {
      return;
    }
    if (!ready.isEmpty() && isFarBehind(ready.getFirst().fittedOn())) {
      dropReady();
    }
    while (wanted() > 0 && !ready.isEmpty() && !isWorthWaiting(ready.getFirst())) {
      issueIfAllowed(ready.removeFirst().run());
    }
    int reserve =
        plan.batch().isPresent() ? 0 : Math.min(isHurried() ? RESERVE : 1, demand.slots());
    int stock = Math.min(demand.runsLeft() - inTransit.size(), Math.max(wanted(), reserve));
    if (!computing && ready.size() < stock && !isFarBehind(demand.snapshot().fittedOn())) {
      computeNext();
    }
    if (wanted() > 0
        && demand.slots() >= MANY_SLOTS
        && plan.batch().isEmpty()
        && !standingIn
        && !waitingForFit) {
      computeStandIns();
    }
  }

  /** Returns whether it is used up. Results that are told can shorten it while it is under way. */
  private boolean serveInitialDesign() {
    InitialDesign initial = demand.initial();
    IntSupplier left = () -> initial.size() - initial.made() - inTransit.size();
    if (left.getAsInt() <= 0) {
      return true;
    }
    boolean untouched = initial.made() + inTransit.size() == 0;
    if (initialSize.isEmpty() || (untouched && initialSize.getAsInt() != initial.size())) {
      if (!computing && (wanted() > 0 || demand.slots() > 0)) {
        computing = true;
        effects.compute(
            () ->
                initial.remaining(
                    plan.goal().openingLaw(plan.space()), plan.stochastic(), plan.seed()),
            points -> onInitialDesign(initial.size(), points));
      }
      return false;
    }
    while (wanted() > 0 && left.getAsInt() > 0 && !initialPoints.isEmpty()) {
      issueIfAllowed(
          ProposedRun.near(
              initialPoints.removeFirst(), plan.space(), Run.INITIAL, Optional.empty()));
    }
    return left.getAsInt() <= 0 || initialPoints.isEmpty();
  }

  private void onInitialDesign(int size, List<double[]> points) {
    computing = false;
    initialSize = OptionalInt.of(size);
    initialPoints.clear();
    initialPoints.addAll(points);
    serve();
  }

  private void computeNext() {
    computing = true;
    long startedIn = epoch;
    AcquisitionContext context = context(ready);
    Seed seed = seed(ready.size());
    effects.compute(
        () -> Proposal.of(criterion, context, seed),
        proposal ->
            onComputed(startedIn, new Ready(proposedRun(proposal), context.snapshot().fittedOn())));
  }

  private void onComputed(long startedIn, Ready next) {
    computing = false;
    boolean overtaken =
        ready.isEmpty()
            && !isHurried()
            && demand.snapshot().fittedOn() == demand.results()
            && isWorthWaiting(next);
    if (startedIn == epoch && !overtaken) {
      ready.addLast(next);
    }
    serve();
  }

  private void computeStandIns() {
    standingIn = true;
    AcquisitionContext context = context(ready);
    int count = Math.min(wanted(), STAND_INS_AT_ONCE);
    Seed seed = seed(0).branch("stand-in");
    effects.computeStandIns(
        () -> Proposal.several(plan.goal().quickCriterion(), context, count, seed),
        this::onStandIns);
  }

  private void onStandIns(List<Proposal> proposals) {
    standingIn = false;
    for (int i = 0; i < proposals.size() && wanted() > 0; i++) {
      issueIfAllowed(proposedRun(proposals.get(i)));
    }
    if (!demand.snapshot().isEmpty() && criterion.needsEmulators()) {
      noticeOnce(
          "outpaced",
          "Slots free up faster than %s proposes, so some runs are space-filling ones."
              .formatted(criterion.name()));
    }
    serve();
  }

  private ProposedRun proposedRun(Proposal proposal) {
    proposal.fault().ifPresent(fault -> LOG.warn("The criterion failed", fault));
    Optional<String> warning =
        proposal
            .fault()
            .map(
                "The criterion failed (%s); space-filling points stand in whenever it does."
                    ::formatted);
    warning.ifPresent(text -> noticeOnce("failed", text));
    return proposal.isRepeat()
        ? new ProposedRun(
            plan.space().fromUnit(proposal.point()),
            proposal.point(),
            proposal.criterion(),
            warning)
        : ProposedRun.near(proposal.point(), plan.space(), proposal.criterion(), warning);
  }

  /**
   * A stand-in or a told result may have taken the point since, and levels can make two alike. Only
   * a stochastic study runs it again.
   */
  private void issueIfAllowed(ProposedRun run) {
    if (plan.stochastic() || Points.isNew(run.point(), context(List.of()).visited())) {
      inTransit.addLast(run);
      rejected = 0;
      effects.issue(run);
    } else {
      rejected++;
    }
  }

  /** The demand's, with the proposals in transit and these others in flight too. */
  private AcquisitionContext context(Collection<Ready> others) {
    return demand
        .context()
        .after(
            Stream.concat(inTransit.stream(), others.stream().map(Ready::run))
                .map(ProposedRun::point)
                .toArray(double[][]::new));
  }

  /** Of the proposal that comes after so many ready ones. It follows from the run's number. */
  private Seed seed(int ahead) {
    Seed seed = plan.seed().branch("proposal").branch(demand.nextRun() + inTransit.size() + ahead);
    return rejected == 0 ? seed : seed.branch(rejected);
  }

  private int wanted() {
    return demand.wanted() - inTransit.size();
  }

  private void dropReady() {
    ready.clear();
    epoch++;
  }

  private Duration patience() {
    return demand.typicalRun().dividedBy(RUNS_PER_WAIT);
  }

  /** Whether a slot gains nothing by waiting for the next fit. */
  private boolean isHurried() {
    return patience().compareTo(SHORTEST_WAIT) < 0 || !criterion.needsEmulators();
  }

  private boolean isWorthWaiting(Ready next) {
    return next.fittedOn() < demand.results() && waitingForFit;
  }

  /** Whether to compute a ready proposal again: the fit is clearly newer, or has started afresh. */
  private boolean isOutdated(int proposedOn) {
    int fittedOn = demand.snapshot().fittedOn();
    return fittedOn < proposedOn
        || (isHurried()
            ? fittedOn > 1.25 * proposedOn
            : fittedOn > proposedOn && fittedOn == demand.results());
  }

  /** A lag of one result per slot is no worse than that of the runs in flight. */
  private boolean isFarBehind(int fittedOn) {
    int allowed = plan.batch().isPresent() ? 0 : Math.max(demand.slots(), demand.results() / 4);
    return criterion.needsEmulators() && demand.results() - fittedOn > allowed;
  }

  private void noticeOnce(String kind, String text) {
    if (noticed.add(kind)) {
      effects.notice(text);
    }
  }
}
