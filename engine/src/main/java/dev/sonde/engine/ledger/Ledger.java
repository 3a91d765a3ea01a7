package dev.sonde.engine.ledger;

import dev.sonde.engine.CampaignEvent;
import dev.sonde.engine.CampaignEvent.Ended;
import dev.sonde.engine.CampaignEvent.Verdict;
import dev.sonde.engine.CampaignPlan;
import dev.sonde.goals.stage.Stage;
import dev.sonde.model.acquisition.CostBudget;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulator.Accuracy;
import dev.sonde.model.emulator.EmulatorFit;
import dev.sonde.model.fields.FieldFit;
import dev.sonde.model.goal.Budget;
import dev.sonde.model.space.InputSpace;
import dev.sonde.model.space.NestedDesign;
import dev.sonde.store.Journal;
import dev.sonde.store.Run;
import dev.sonde.store.UptimePeriod;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The account of a study's runs and of its budget, which says when it is done. For one thread. */
public final class Ledger {
  private static final int DURATIONS_KEPT = 101;

  /** More than the proposals that can have been made ahead. */
  private static final int MOST_REFUSALS = 8;

  private final CampaignPlan plan;
  private final Duration spentBefore;
  private final Instant began;
  private final NavigableMap<Integer, Run> runs = new TreeMap<>();
  private final RunCounts counts = new RunCounts();
  private final VisitedPoints points;
  private final Optional<RunCosts> costs;
  private final FailureStreak streak;
  private final Deque<Duration> durations = new ArrayDeque<>();
  private final Deque<Run> ended = new ArrayDeque<>();
  private final NavigableMap<Integer, Run> running = new TreeMap<>();
  private final Deque<double[]> scheduled;
  private Budget budget;
  private boolean stopped;

  /** Of proposals since the last run, while none was out. */
  private int refusals;

  /** {@code spentBefore} is the time for which the study has run until {@code began}. */
  public Ledger(CampaignPlan plan, List<Run> journalled, Duration spentBefore, Instant began) {
    this.plan = plan;
    this.spentBefore = spentBefore;
    this.began = began;
    budget = plan.budget();
    points = new VisitedPoints(plan.space(), plan.stochastic());
    costs = RunCosts.of(plan.space(), List.of());
    scheduled =
        new ArrayDeque<>(
            plan.stage().scheduled().map(Stage.ScheduledRuns::points).orElse(List.of()));
    journalled.forEach(this::count);
    streak = new FailureStreak(journalled);
  }

  /** As the journal has the study now. */
  public static Ledger of(CampaignPlan plan, Journal journal) {
    return new Ledger(plan, journal.runs(), UptimePeriod.total(journal.uptime()), Instant.now());
  }

  /** Adds the run, or replaces what was known of it. */
  public void enter(Run run) {
    streak.enter(Optional.ofNullable(runs.get(run.number())), run);
    count(run);
  }

  private void count(Run run) {
    Optional<Run> before = Optional.ofNullable(runs.put(run.number(), run));
    before.ifPresent(counts::remove);
    counts.add(run);
    refusals = 0;
    costs.ifPresent(
        own -> {
          before.ifPresent(old -> own.change(old, -1));
          own.change(run, 1);
        });
    points.enter(before, run);
    running.compute(
        run.number(),
        (number, old) -> run.status() == Run.Status.RUNNING && !run.isAwaited() ? run : null);
    if (TimeLeft.isTimed(run)) {
      ended.addLast(run);
      if (ended.size() > TimeLeft.RUNS) {
        ended.removeFirst();
      }
    }
    if (run.status() == Run.Status.SUCCEEDED && run.attempts() > 0) {
      durations.addLast(
          Duration.between(run.started().orElseThrow(), run.finished().orElseThrow()));
      if (durations.size() > DURATIONS_KEPT) {
        durations.removeFirst();
      }
    }
  }

  public Optional<Run> find(int number) {
    return Optional.ofNullable(runs.get(number));
  }

  /** In the order of their numbers. */
  public List<Run> runs() {
    return List.copyOf(runs.values());
  }

  public int nextNumber() {
    return runs.isEmpty() ? 1 : runs.lastKey() + 1;
  }

  public RunCounts counts() {
    return counts;
  }

  public VisitedPoints points() {
    return points;
  }

  /** The runs that the whole study may make. */
  public int budget() {
    return budget.runs();
  }

  public void raiseBudget(int runs) {
    budget = budget.withRuns(runs);
  }

  /** How many more runs this campaign may start. */
  public int runsLeft() {
    int left = Math.min(points.unvisited(), Math.max(0, stageBudget().runs() - counts.budgeted()));
    return plan.stage().scheduled().isPresent() ? Math.min(left, scheduled.size()) : left;
  }

  /** Empty if there is no fidelity. */
  public Optional<CostBudget> costBudget() {
    return costs.map(own -> own.budget(budget.cost(), runsLeft()));
  }

  /** Whether what is left of the cost pays for no run that is worth making. */
  public boolean isCostSpent(Snapshot snapshot) {
    return refusals >= MOST_REFUSALS
        || costBudget().filter(left -> left.usable(snapshot).isEmpty()).isPresent();
  }

  /**
   * Notes that a proposal was too dear. If all are, as when a cheap level has no point left, the
   * cost is spent.
   */
  public void refuse() {
    refusals += counts.running() + counts.awaited() == 0 ? 1 : 0;
  }

  /** Takes the next of the stage's scheduled points. */
  public double[] takeScheduled() {
    return scheduled.removeFirst();
  }

  /** The size that the initial design should have; 0 once the criterion has taken over. */
  public int initialDesignSize() {
    if (counts.isPastInitialDesign()) {
      return 0;
    }
    InputSpace space = plan.space();
    int usual =
        stageBudget()
            .initialRuns(
                space.dimension(), space.categories().mostLevels(), counts.givenSuccesses());
    return space.fidelity().isPresent() && budget.cost().isPresent() && budget.initial().isEmpty()
        ? new NestedDesign(space.fidelity().get(), space.dimension())
            .affordable(usual, budget.cost().get())
        : usual;
  }

  private Budget stageBudget() {
    return budget.withRuns(budget.runs() - plan.stage().reservedRuns());
  }

  public void stop() {
    stopped = true;
  }

  public boolean isStopped() {
    return stopped;
  }

  /** Whether no run is out, or will be: after a stop, those that wait for a slot get none. */
  public boolean isIdle() {
    return counts.running() == (stopped ? counts.queued().size() : 0);
  }

  /** Whether no run is left to start, or to wait for. */
  public boolean isComplete() {
    return runsLeft() == 0 && counts.running() + counts.awaited() == 0;
  }

  /**
   * How the study ends if nothing changes; empty while it needs runs. A later result can undo it.
   */
  public Optional<Ended> ending(Snapshot snapshot, Instant now) {
    if (stopped) {
      return Optional.of(new Ended(Verdict.STOPPED, "it was stopped"));
    }
    if (plan.external() && counts.awaited() > 0) {
      return Optional.empty();
    }
    Optional<String> spent =
        whySpent(now)
            .or(
                () ->
                    Optional.of("the budget of cost is spent")
                        .filter(
                            any -> plan.stage().scheduled().isEmpty() && isCostSpent(snapshot)));
    return streak
        .outage(counts.succeeded(), counts.failed(), spent.isPresent())
        .map(reason -> new Ended(Verdict.OUTAGE, reason))
        .or(
            () ->
                plan.goal()
                    .reached(snapshot)
                    .or(() -> spent)
                    .map(reason -> new Ended(Verdict.DONE, reason)));
  }

  /** The failures that an outage explains, marked so. */
  public List<Run> outage() {
    return runs.values().stream()
        .filter(run -> run.status() == Run.Status.FAILED && run.attempts() > 0)
        .filter(run -> counts.succeeded() == 0 || streak.contains(run))
        .map(Run::inOutage)
        .toList();
  }

  /** The median time of the latest successful runs; zero before the first. */
  public Duration typicalRun() {
    return durations.stream().sorted().skip(durations.size() / 2).findFirst().orElse(Duration.ZERO);
  }

  public CampaignEvent.Progress progress(Snapshot snapshot, int slots, Instant now) {
    boolean finishing = isIdle() && ending(snapshot, now).isPresent();
    List<Double> q2 =
        Stream.concat(
                snapshot.outputs().stream().map(EmulatorFit::accuracy),
                snapshot.fields().stream().map(FieldFit::accuracy))
            .map(Accuracy::q2)
            .toList();
    int out = counts.running() + counts.awaited();
    return new CampaignEvent.Progress(
        counts.budgeted() - out,
        budget.runs(),
        counts.failed(),
        out - counts.queued().size(),
        slots,
        q2,
        finishing ? Optional.empty() : timeLeft(slots, now),
        finishing);
  }

  private Optional<String> whySpent(Instant now) {
    if (runsLeft() == 0) {
      return Optional.of(
          budget.runs() == 0
              ? "it has no runs to make"
              : points.unvisited() == 0
                  ? "every allowed point has been run"
                  : "the budget of runs is spent");
    }
    return budget
        .timeAllowed(elapsed(now))
        .filter(Duration::isZero)
        .map(left -> "the budget of time is spent");
  }

  private Duration elapsed(Instant now) {
    return spentBefore.plus(Duration.between(began, now));
  }

  private Optional<Duration> timeLeft(int slots, Instant now) {
    // The oldest are those that may be stuck.
    List<Run> oldest = running.values().stream().limit(TimeLeft.RUNS).toList();
    return new TimeLeft(List.copyOf(ended), oldest, began)
        .at(
            now,
            budget.runsAffordable(
                runsLeft(), counts.budgeted(), costs.map(RunCosts::spent).orElse(0.0)),
            Math.min(slots, plan.batch().orElse(Integer.MAX_VALUE)),
            budget.timeAllowed(elapsed(now)));
  }
}
