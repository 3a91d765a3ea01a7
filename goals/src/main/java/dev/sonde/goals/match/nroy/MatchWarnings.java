package dev.sonde.goals.match.nroy;

import dev.sonde.config.text.TextFormat;
import dev.sonde.goals.match.implausibility.Implausibility;
import dev.sonde.goals.match.implausibility.WaveEmulator;
import dev.sonde.goals.match.problem.MatchProblem;
import dev.sonde.goals.match.problem.MatchTarget;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.fields.ObservedField;
import dev.sonde.model.space.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Reasons to doubt an NROY space: its emulators, its targets, and runs that fail inside it. */
record MatchWarnings(MatchProblem problem, Snapshot snapshot) {
  /** A target this many times as wide as the runs span drowns the emulator's error. */
  private static final double WIDE = 4;

  private static final int FAILURE_POINTS = 500;

  List<String> of(
      List<List<WaveEmulator>> emulators,
      Implausibility implausibility,
      List<MatchAnswer.Scored> sample) {
    List<String> warnings =
        new ArrayList<>(
            emulators.stream()
                .flatMap(List::stream)
                .map(WaveEmulator::warning)
                .filter(text -> !text.isEmpty())
                .toList());
    for (int t = 0; t < problem.targets().size(); t++) {
      MatchTarget target = problem.targets().get(t);
      implausibility
          .fieldMeasure(t)
          .flatMap(measure -> unlikeMap(target, measure.observed()))
          .ifPresent(warnings::add);
      wideInterval(target).ifPresent(warnings::add);
    }
    failures(sample).ifPresent(warnings::add);
    return warnings;
  }

  private static Optional<String> unlikeMap(MatchTarget target, ObservedField map) {
    return map.remainder() > 1.2 + 3 / Math.sqrt(2.0 * map.freedom())
        ? Optional.of(
            String.format(
                Locale.ROOT,
                "No blend of the runs' maps of %s is like its target: the nearest is off by %.1f times its sd and discrepancy. What the target has and no run has is ignored; check the order of the cells, or raise the discrepancy.",
                target.name(),
                map.remainder()))
        : Optional.empty();
  }

  /**
   * An interval's sd is a sixth of its width, and the emulator's error adds to that in quadrature.
   * So a far end that stands for "no limit" leaves no allowance for that error at the near end.
   */
  private Optional<String> wideInterval(MatchTarget target) {
    if (target.isField() || target.isOneSided()) {
      return Optional.empty();
    }
    DoubleSummaryStatistics runs =
        Arrays.stream(snapshot.results().output(target.output()).orElseThrow().values())
            .summaryStatistics();
    double span = runs.getMax() - runs.getMin();
    double width = 6 * target.sd();
    if (runs.getCount() < problem.space().dimension() + 3 || !(span > 0 && width > WIDE * span)) {
      return Optional.empty();
    }
    double lower = target.observed()[0] - width / 2;
    double upper = target.observed()[0] + width / 2;
    boolean upperIsNear = runs.getAverage() > target.observed()[0];
    return Optional.of(
        "The target for %s, %s to %s, is %s times as wide as the runs span (%s to %s), so the emulator's error hardly counts at its ends, and inputs that meet it may be ruled out. For a limit on one side, give %s alone."
            .formatted(
                target.name(),
                TextFormat.rounded(lower, 4),
                TextFormat.rounded(upper, 4),
                TextFormat.rounded(width / span, 2),
                TextFormat.rounded(runs.getMin(), 3),
                TextFormat.rounded(runs.getMax(), 3),
                upperIsNear ? "upper" : "lower"));
  }

  private Optional<String> failures(List<MatchAnswer.Scored> sample) {
    double failing =
        snapshot.failingShare(
            Points.thinned(
                sample.stream().map(MatchAnswer.Scored::point).toArray(double[][]::new),
                FAILURE_POINTS));
    return failing >= Snapshot.NOTABLE_FAILING_SHARE
        ? Optional.of(
            "Runs are expected to fail in about %s of what is left. The emulators have no results there, and an input is not ruled out for failing; `predict` gives each point's chance of success."
                .formatted(TextFormat.percent(failing)))
        : Optional.empty();
  }
}
