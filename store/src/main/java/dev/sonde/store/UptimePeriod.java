package dev.sonde.store;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** One stretch for which sonde ran the study, from its start to its last sign of life. */
public record UptimePeriod(Instant started, Instant ended, int slots) {
  /** The time that counts against {@code budget.time}. */
  public static Duration total(List<UptimePeriod> periods) {
    return periods.stream()
        .map(period -> Duration.between(period.started, period.ended))
        .reduce(Duration.ZERO, Duration::plus);
  }

  /** The share of slot time spent on runs, between the first and the last launch of each period. */
  public static OptionalDouble utilisation(List<UptimePeriod> periods, List<Run> runs) {
    double busy = 0;
    double offered = 0;
    for (UptimePeriod period : periods) {
      long[] launches =
          runs.stream()
              .filter(run -> run.attempts() > 0)
              .map(Run::started)
              .flatMap(Optional::stream)
              .filter(at -> !at.isBefore(period.started) && !at.isAfter(period.ended))
              .mapToLong(Instant::toEpochMilli)
              .sorted()
              .toArray();
      if (launches.length > 1) {
        long from = launches[0];
        long to = launches[launches.length - 1];
        offered += (double) period.slots * (to - from);
        busy +=
            runs.stream()
                .filter(run -> run.attempts() > 0)
                .mapToDouble(run -> overlap(run, from, to))
                .sum();
      }
    }
    return offered > 0 ? OptionalDouble.of(Math.min(1, busy / offered)) : OptionalDouble.empty();
  }

  private static long overlap(Run run, long from, long to) {
    long start = Math.max(from, run.started().map(Instant::toEpochMilli).orElse(to));
    long end = Math.min(to, run.finished().map(Instant::toEpochMilli).orElse(to));
    return Math.max(0, end - start);
  }
}
