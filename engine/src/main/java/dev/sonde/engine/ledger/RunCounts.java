package dev.sonde.engine.ledger;

import dev.sonde.store.Run;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;

/**
 * How many of a study's runs are in each state. Unless a count says otherwise, it is of the runs
 * that cost budget, and leaves out those that were imported or told unasked.
 */
public final class RunCounts {
  /** Stands for this machine among the workers. */
  private static final String HERE = "";

  private final NavigableSet<Integer> queued = new TreeSet<>();
  private final Map<String, Integer> busy = new HashMap<>();
  private int budgeted;
  private int given;
  private int givenSuccesses;
  private int running;
  private int awaited;
  private int succeeded;
  private int failed;
  private int outages;
  private int chosenByCriterion;

  RunCounts() {}

  void add(Run run) {
    change(run, 1);
  }

  void remove(Run run) {
    change(run, -1);
  }

  private void change(Run run, int by) {
    if (run.isGiven()) {
      given += by;
      givenSuccesses += run.status() == Run.Status.SUCCEEDED ? by : 0;
      return;
    }
    budgeted += by;
    if (run.outage()) {
      outages += by;
    } else if (!run.criterion().equals(Run.INITIAL)) {
      chosenByCriterion += by;
    }
    if (run.status() == Run.Status.SUCCEEDED) {
      succeeded += by;
    } else if (run.status() == Run.Status.FAILED) {
      failed += by;
    } else if (run.isAwaited()) {
      awaited += by;
    } else if (run.status() == Run.Status.RUNNING) {
      running += by;
      occupy(run, by);
    }
  }

  private void occupy(Run run, int by) {
    if (!run.isQueued()) {
      busy.merge(run.isRemote() ? run.worker() : HERE, by, Integer::sum);
    } else if (by > 0) {
      queued.add(run.number());
    } else {
      queued.remove(run.number());
    }
  }

  /** Those that cost budget, in any state. */
  public int budgeted() {
    return budgeted;
  }

  /** Of every kind. */
  public int all() {
    return budgeted + given;
  }

  int givenSuccesses() {
    return givenSuccesses;
  }

  /** Those that sonde has started, with a slot or waiting for one. */
  int running() {
    return running;
  }

  /** Those that were asked for, and are still to be told. */
  int awaited() {
    return awaited;
  }

  int succeeded() {
    return succeeded;
  }

  int failed() {
    return failed;
  }

  /** The failures that were put down to the simulator rather than to their inputs. */
  public int outages() {
    return outages;
  }

  boolean isPastInitialDesign() {
    return chosenByCriterion > 0;
  }

  /** The numbers of the runs whose next attempt waits for a slot, in order. */
  public Set<Integer> queued() {
    return Collections.unmodifiableSet(queued);
  }

  public int runningOn(String worker) {
    return busy.getOrDefault(worker, 0);
  }

  public int runningHere() {
    return runningOn(HERE);
  }
}
