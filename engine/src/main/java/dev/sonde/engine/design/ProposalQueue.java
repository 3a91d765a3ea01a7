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
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps proposals ready, each aware of the runs in flight and of the proposals before it. Where
 * slots free up faster than a criterion searches, they are computed in batches, ahead of need.
 *
 * <p>A slot waits for the analysis of the latest result for no longer than its {@link Pace} allows.
 * Only in lock-step, for an ask, or with very brief runs does it wait for hyper-parameters that are
 * far behind the results. For one thread.
 */
public final class ProposalQueue {
  /** What the queue has its owner do. Each {@code then} must be called on the owner's thread. */
  public interface Effects {
    void issue(ProposedRun proposal);

    <T> void compute(Supplier<T> work, Consumer<T> then);

    /** Replaces any earlier timer. */
    void startTimer(Duration delay, Runnable then);

    void notice(String text);
  }

  private record Ready(ProposedRun run, int fittedOn) {}

  private record Computed(List<Proposal> proposals, Duration took) {}

  private static final Logger LOG = LoggerFactory.getLogger(ProposalQueue.class);

  private static final int LARGEST_BATCH = 256;

  /** A batch is taken to need at least this long, since the cores are shared. */
  private static final Duration SHORTEST_BATCH = Duration.ofMillis(300);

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
  private Duration batchTime = SHORTEST_BATCH;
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
    demand =
        new Demand(nothing, new InitialDesign(0, 0, 0), 0, 1, 0, 0, 0, new Pace(0, Duration.ZERO));
  }

  public void update(Demand next) {
    boolean wasWaiting = wanted() > 0;
    boolean firstToGoBy =
        (demand.snapshot().isEmpty() && !next.snapshot().isEmpty())
            || (!criterion.canPropose(demand.snapshot()) && criterion.canPropose(next.snapshot()));
    for (long i = demand.received(); i < next.received(); i++) {
      inTransit.removeFirst();
    }
    demand = next;
    if (firstToGoBy || (!ready.isEmpty() && isOutdated(ready.getFirst().fittedOn()))) {
      dropReady();
    }
    if (!wasWaiting && wanted() > 0 && !isHurried()) {
      waitingForFit = true;
      effects.startTimer(demand.pace().patience(), this::onPatienceOver);
    }
    serve();
  }

  private void onPatienceOver() {
    waitingForFit = false;
    serve();
  }

  private void serve() {
    if (serveInitialDesign()) {
      if (!ready.isEmpty() && isFarBehind(ready.getFirst().fittedOn())) {
        dropReady();
      }
      while (wanted() > 0 && !ready.isEmpty() && !isWorthWaiting(ready.getFirst())) {
        issueIfAllowed(ready.removeFirst().run());
      }
      restock(List.of());
    } else if (neverWaits() && !demand.snapshot().isEmpty() && initialSize.isPresent()) {
      // The slots that follow the opening design must not wait either.
      restock(initialPoints.stream().limit(initialLeft()).toList());
    }
  }

  /** {@code opening} are the points that come before any proposal. */
  private void restock(List<double[]> opening) {
    if (computing || isFarBehind(demand.snapshot().fittedOn())) {
      return;
    }
    boolean live = plan.batch().isEmpty();
    int reserve = live ? demand.pace().stock(batchTime) : 0;
    int usable = demand.runsLeft() - inTransit.size();
    int held = ready.size() + opening.size();
    int count = Math.min(LARGEST_BATCH, Math.min(usable, Math.max(0, wanted()) + reserve) - held);
    if (live && demand.pace().callsForBatch(count) && (wanted() > 0 || 2 * held <= reserve)) {
      compute(count, opening);
    } else if (held
        < Math.min(
            usable,
            Math.max(
                wanted(),
                live && demand.pace().callsForBatch(reserve) ? (reserve + 1) / 2 : reserve))) {
      compute(1, opening);
    }
  }

  /** The runs of the opening design that are still to be issued. */
  private int initialLeft() {
    return demand.initial().size() - demand.initial().made() - inTransit.size();
  }

  /** Returns whether it is used up. Results that are told can shorten it while it is under way. */
  private boolean serveInitialDesign() {
    InitialDesign initial = demand.initial();

    if (initialLeft() <= 0) {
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
    while (wanted() > 0 && initialLeft() > 0 && !initialPoints.isEmpty()) {
      issueIfAllowed(
          ProposedRun.near(
              initialPoints.removeFirst(), plan.space(), Run.INITIAL, Optional.empty()));
    }
    return initialLeft() <= 0 || initialPoints.isEmpty();
  }

  private void onInitialDesign(int size, List<double[]> points) {
    computing = false;
    initialSize = OptionalInt.of(size);
    initialPoints.clear();
    initialPoints.addAll(points);
    serve();
  }

  private void compute(int count, List<double[]> opening) {
    computing = true;
    long startedIn = epoch;
    AcquisitionContext context = context(ready).after(opening.toArray(double[][]::new));
    Seed seed = seed(ready.size() + opening.size());
    effects.compute(
        () -> {
          long began = System.nanoTime();
          List<Proposal> proposals = Proposal.batch(criterion, context, count, seed);
          return new Computed(proposals, Duration.ofNanos(System.nanoTime() - began));
        },
        computed -> onComputed(startedIn, context.snapshot().fittedOn(), computed));
  }

  private void onComputed(long startedIn, int fittedOn, Computed computed) {
    computing = false;
    // It falls slowly, since one quick batch says little of the next.
    batchTime =
        Collections.max(
            List.of(SHORTEST_BATCH, computed.took, batchTime.multipliedBy(3).dividedBy(4)));
    List<Ready> fresh =
        computed.proposals.stream().map(own -> new Ready(proposedRun(own), fittedOn)).toList();
    boolean overtaken =
        ready.isEmpty()
            && !isHurried()
            && demand.snapshot().fittedOn() == demand.results()
            && isWorthWaiting(fresh.get(0));
    if (startedIn == epoch && !overtaken) {
      ready.addAll(fresh);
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
   * A told result may have taken the point since, and levels can make two alike. Only a stochastic
   * study runs it again.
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

  /** Whether a slot gains nothing by waiting for the next fit. */
  private boolean isHurried() {
    return demand.pace().isHurried() || !criterion.needsEmulators();
  }

  /** Whether the slots' time is worth more than a fresher fit. */
  private boolean neverWaits() {
    return plan.batch().isEmpty() && demand.slots() > 0 && !demand.pace().isBrief();
  }

  private boolean isWorthWaiting(Ready next) {
    return next.fittedOn() < demand.results() && waitingForFit && ready.size() <= 1;
  }

  /**
   * Whether to compute the ready proposals again: the fit has started afresh, or is clearly newer
   * and they would not soon be used up anyway.
   */
  private boolean isOutdated(int proposedOn) {
    int fittedOn = demand.snapshot().fittedOn();
    if (fittedOn < proposedOn) {
      return true;
    }
    if (neverWaits() && (isHurried() || ready.size() > 1)) {
      return false;
    }
    return isHurried()
        ? fittedOn > 1.25 * proposedOn
        : fittedOn > proposedOn && fittedOn == demand.results();
  }

  /** A lag of one result per slot is no worse than that of the runs in flight. */
  private boolean isFarBehind(int fittedOn) {
    int allowed = plan.batch().isPresent() ? 0 : Math.max(demand.slots(), demand.results() / 4);
    return criterion.needsEmulators() && !neverWaits() && demand.results() - fittedOn > allowed;
  }

  private void noticeOnce(String kind, String text) {
    if (noticed.add(kind)) {
      effects.notice(text);
    }
  }
}
