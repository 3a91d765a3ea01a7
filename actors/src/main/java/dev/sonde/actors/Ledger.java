package dev.sonde.actors;

import dev.sonde.engine.CampaignEvent;
import dev.sonde.engine.CampaignEvent.Ended;
import dev.sonde.engine.CampaignEvent.Verdict;
import dev.sonde.engine.CampaignPlan;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulator.Accuracy;
import dev.sonde.model.emulator.EmulatorFit;
import dev.sonde.model.fields.FieldFit;
import dev.sonde.store.Run;
import dev.sonde.store.Run.Status;
import dev.sonde.store.UptimePeriod;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** The campaign's account of its runs and its budget. Owned by one actor. */
final class Ledger {
  /** Failures in a row that halt a study: before any success, and after. */
  private static final int FALSE_START = 5;

  private static final int BREAKDOWN = 12;
  private static final int DURATIONS_KEPT = 101;

  private final CampaignPlan plan;
  private final Duration spentBefore;
  private final Instant began;
  private final NavigableSet<Integer> queued = new TreeSet<>();

  /** By worker; this machine's are under the empty name. */
  private final Map<String, Integer> busy = new HashMap<>();

  private final NavigableMap<Integer, Run> runs = new TreeMap<>();
  private final List<Run> streak = new ArrayList<>();
  private final Deque<Duration> durations = new ArrayDeque<>();
  private int running;
  private int awaited;
  private int succeeded;
  private int failed;
  private int cancelled;
  private boolean stopped;
  private Instant shiftBegan;
  private int slots;

  Ledger(CampaignPlan plan, List<Run> journalled, Duration spentBefore, Instant began) {
    this.plan = plan;
    this.spentBefore = spentBefore;
    this.began = began;
    shiftBegan = began;
    slots = plan.slots();
    journalled.forEach(this::enter);
    streak.clear(); // Whoever starts the study again may have mended the simulator.
  }

  void enter(Run run) {
    Run before = runs.put(run.number(), run);
    if (run.isGiven()) {
      return;
    }
    if (run.isAwaited()) {
      awaited++;
      return;
    }
    if (before != null && before.isAwaited()) {
      awaited--;
    } else if (before != null) {
      running--;
      occupy(before, -1);
    }
    switch (run.status()) {
      case RUNNING -> {
        running++;
        occupy(run, 1);
      }
      case CANCELLED -> cancelled++;
      case FAILED -> {
        failed++;
        streak.add(run);
      }
      case SUCCEEDED -> {
        succeeded++;
        streak.clear();
        durations.addLast(
            Duration.between(run.started().orElseThrow(), run.finished().orElseThrow()));
        if (durations.size() > DURATIONS_KEPT) {
          durations.removeFirst();
        }
      }
    }
  }

  private void occupy(Run run, int change) {
    if (!run.isQueued()) {
      busy.merge(run.isRemote() ? run.worker() : "", change, Integer::sum);
    } else if (change > 0) {
      queued.add(run.number());
    } else {
      queued.remove(run.number());
    }
  }

  /** A run that is being cancelled gets no slot. */
  void withdraw(int run) {
    queued.remove(run);
  }

  int runningOn(String worker) {
    return busy.getOrDefault(worker, 0);
  }

  int runningHere() {
    return runningOn("");
  }

  Optional<Run> queued() {
    return queued.stream().findFirst().map(this::get);
  }

  /** Whether no run is out, or will be: after a stop, those that wait for a slot get none. */
  boolean isIdle() {
    return running == (stopped ? queued.size() : 0);
  }

  /**
   * A shift has one number of slots, so another begins when that changes. Returns the one that
   * ends.
   */
  Optional<UptimePeriod> offer(int now, Instant at) {
    if (now == slots) {
      return Optional.empty();
    }
    UptimePeriod ended = shift(at);
    shiftBegan = at;
    slots = now;
    return Optional.of(ended);
  }

  Optional<Run> find(int number) {
    return Optional.ofNullable(runs.get(number));
  }

  Run get(int number) {
    return Objects.requireNonNull(runs.get(number));
  }

  List<Run> runs() {
    return List.copyOf(runs.values());
  }

  int runsLeft() {
    return Math.min(
        plan.room(runs.size()),
        Math.max(0, plan.budget().runs() - running - awaited - succeeded - failed - cancelled));
  }

  void stop() {
    stopped = true;
  }

  boolean isStopped() {
    return stopped;
  }

  /** Why no run is to start now. Results that are still out can lift it. */
  Optional<Ended> hold(Snapshot snapshot, Instant now) {
    if (stopped) {
      return Optional.of(new Ended(Verdict.STOPPED, "it was stopped"));
    }
    if (plan.external() && awaited > 0) {
      return Optional.empty();
    }
    Optional<String> spent = spent(now);
    if (succeeded == 0 && (streak.size() >= FALSE_START || (failed > 0 && spent.isPresent()))) {
      return Optional.of(
          new Ended(Verdict.OUTAGE, "no run has succeeded, and %d failed".formatted(failed)));
    }
    // With the budget spent, no later success can show that a shorter streak was only bad luck.
    if (streak.size() >= BREAKDOWN
        || (streak.size() >= FALSE_START && streak.size() > succeeded / 4 && spent.isPresent())) {
      return Optional.of(
          new Ended(Verdict.OUTAGE, "the last %d runs all failed".formatted(streak.size())));
    }
    return plan.goal()
        .reached(snapshot)
        .or(() -> spent)
        .map(reason -> new Ended(Verdict.DONE, reason));
  }

  /** The failures that an outage explains. */
  List<Run> outage() {
    return (succeeded > 0 ? streak : runs())
        .stream()
            .filter(run -> run.status() == Status.FAILED && run.attempts() > 0)
            .map(Run::inOutage)
            .toList();
  }

  /** The median of the latest successful runs; zero before the first. */
  Duration typicalRun() {
    return durations.stream().sorted().skip(durations.size() / 2).findFirst().orElse(Duration.ZERO);
  }

  UptimePeriod shift(Instant now) {
    return new UptimePeriod(shiftBegan, now, slots);
  }

  CampaignEvent.Progress progress(Snapshot snapshot, Instant now) {
    List<Double> q2 =
        Stream.concat(
                snapshot.outputs().stream().map(EmulatorFit::accuracy),
                snapshot.fields().stream().map(FieldFit::accuracy))
            .map(Accuracy::q2)
            .toList();
    return new CampaignEvent.Progress(
        succeeded + failed + cancelled,
        plan.budget().runs(),
        failed,
        running - queued.size() + awaited,
        slots,
        q2,
        timeLeft(now));
  }

  private Optional<String> spent(Instant now) {
    if (runsLeft() == 0) {
      int budget = plan.budget().runs();
      return Optional.of(
          budget == 0
              ? "it has no runs to make"
              : plan.room(runs.size()) == 0
                  ? "every allowed point has been run"
                  : "the budget of runs is spent");
    }
    return plan.budget()
        .timeAllowed(elapsed(now))
        .filter(Duration::isZero)
        .map(left -> "the budget of time is spent");
  }

  private Duration elapsed(Instant now) {
    return spentBefore.plus(Duration.between(began, now));
  }

  private Optional<Duration> timeLeft(Instant now) {
    if (durations.isEmpty()) {
      return Optional.empty();
    }
    Duration mean =
        durations.stream().reduce(Duration.ZERO, Duration::plus).dividedBy(durations.size());
    int width = Math.min(slots, plan.batch().orElse(Integer.MAX_VALUE));
    return Optional.of(plan.budget().timeLeft(mean, runsLeft(), width, elapsed(now)));
  }
}
