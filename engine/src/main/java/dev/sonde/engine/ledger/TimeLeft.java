package dev.sonde.engine.ledger;

import dev.sonde.store.Run;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * How long a study's runs will still take.
 *
 * @param ended the latest runs that sonde made and that have ended, in that order. Failures and
 *     time-outs hold a slot too
 * @param since when the slots last began to work
 */
public record TimeLeft(List<Run> ended, List<Run> running, Instant since) {
  /** So many of the latest runs show the pace. */
  public static final int RUNS = 101;

  /** Of any list of runs. */
  public static TimeLeft of(List<Run> runs, Instant since) {
    List<Run> ended =
        runs.stream()
            .filter(TimeLeft::isTimed)
            .sorted(Comparator.comparing(run -> run.finished().orElseThrow()))
            .toList();
    return new TimeLeft(
        ended.subList(Math.max(0, ended.size() - RUNS), ended.size()),
        runs.stream()
            .filter(run -> run.status() == Run.Status.RUNNING && !run.isAwaited())
            .toList(),
        since);
  }

  static boolean isTimed(Run run) {
    return run.attempts() > 0
        && run.isInformative()
        && run.started().isPresent()
        && run.finished().isPresent();
  }

  /**
   * Empty before a run has ended, and once only the analysis is left, since nothing shows how long
   * that takes.
   *
   * @param width how many runs go at once
   * @param allowed what is left of the budget of time, if there is one
   */
  public Optional<Duration> at(Instant now, int runsLeft, int width, Optional<Duration> allowed) {
    if (ended.isEmpty() || (runsLeft == 0 && running.isEmpty())) {
      return Optional.empty();
    }
    double[] lengths =
        ended.stream()
            .mapToDouble(run -> seconds(run.started().orElseThrow(), run.finished().orElseThrow()))
            .toArray();
    double mean = Arrays.stream(lengths).average().orElseThrow();
    double launching =
        Math.min(
            runsLeft * Math.max(mean / Math.max(1, width), observedInterval(now, mean)),
            allowed.map(left -> left.toMillis() / 1e3).orElse(Double.POSITIVE_INFINITY));
    double out =
        running.stream()
            .mapToDouble(run -> remaining(seconds(run.started().orElse(now), now), lengths))
            .max()
            .orElse(0);
    return Optional.of(
        Duration.ofMillis(Math.round(1e3 * Math.max(out, launching == 0 ? 0 : launching + mean))));
  }

  /**
   * Between two endings, by the clock, so with any wait for the analysis. The first had a whole run
   * to wait for.
   */
  private double observedInterval(Instant now, double mean) {
    List<Instant> endings =
        ended.stream().map(run -> run.finished().orElseThrow()).filter(since::isBefore).toList();
    return endings.size() == RUNS
        ? seconds(endings.get(0), now) / RUNS
        : endings.isEmpty() ? 0 : (seconds(since, now) - mean) / endings.size();
  }

  /** By the runs that lasted longer. One that has outlasted them all is given as long again. */
  private static double remaining(double age, double[] lengths) {
    double sum = 0;
    int longer = 0;
    for (double length : lengths) {
      sum += Math.max(0, length - age);
      longer += length > age ? 1 : 0;
    }
    return longer == 0 ? age : sum / longer;
  }

  private static double seconds(Instant from, Instant to) {
    return Duration.between(from, to).toMillis() / 1e3;
  }
}
