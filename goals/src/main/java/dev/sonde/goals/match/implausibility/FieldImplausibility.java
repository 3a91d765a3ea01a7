package dev.sonde.goals.match.implausibility;

import dev.sonde.goals.match.problem.MatchTarget;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.PredictiveMoments;
import dev.sonde.model.fields.FieldEmulator;
import dev.sonde.model.fields.ObservedField;
import dev.sonde.model.linalg.Cholesky;
import dev.sonde.model.linalg.RowOps;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * The implausibility of a field target. The Mahalanobis distance between the observed and the
 * emulated coefficients of its q modes is χ² with q degrees of freedom at the truth. It is scaled
 * so that the cutoff has the same tail probability as for a scalar.
 */
public final class FieldImplausibility implements TargetImplausibility {
  private final MatchTarget target;
  private final FieldEmulator field;
  private final List<Emulator> modes;
  private final double[] widenings;
  private final ObservedField observed;
  private final double scale;

  /** The field must have a mode. Modes beyond the last of the widenings are not widened. */
  FieldImplausibility(
      MatchTarget target, FieldEmulator field, double[] widenings, double cutoff, int members) {
    this.target = target;
    this.field = field;
    this.widenings = widenings;
    modes = field.modes().stream().map(fit -> fit.emulator().thinned(members, 0.5)).toList();
    observed = ObservedField.of(field, target.observed(), target.sd(), target.discrepancy());
    double tail = 2 * NormalDistribution.of(0, 1).survivalProbability(cutoff);
    scale =
        cutoff
            / Math.sqrt(ChiSquaredDistribution.of(modes.size()).inverseSurvivalProbability(tail));
  }

  @Override
  public Values at(double[][] points) {
    return at(points, observed);
  }

  private Values at(double[][] points, ObservedField against) {
    List<PredictiveMoments> moments =
        modes.stream().map(mode -> PredictiveMoments.of(mode, points)).toList();
    Values values = Values.none(points.length);
    double[] means = new double[modes.size()];
    double[] variances = new double[modes.size()];
    double[] noises = new double[modes.size()];
    for (int i = 0; i < points.length; i++) {
      for (int k = 0; k < means.length; k++) {
        means[k] = moments.get(k).means()[i];
        variances[k] =
            Math.pow((k < widenings.length ? widenings[k] : 1) * moments.get(k).sds()[i], 2);
        noises[k] = variances[k] * moments.get(k).noises()[i];
        values.doubts()[i] +=
            (variances[k] - noises[k]) / (variances[k] + against.covariance()[k][k]) / means.length;
      }
      values.implausibilities()[i] = distance(against, means, variances);
    }
    return values;
  }

  /** The implausibility of each run's own field, with no emulator error. */
  public double[] ofRuns() {
    return IntStream.range(0, field.runs().size())
        .mapToDouble(
            i ->
                distance(
                    observed,
                    modes.stream().mapToDouble(mode -> mode.data().values()[i]).toArray(),
                    new double[modes.size()]))
        .toArray();
  }

  public ObservedField observed() {
    return observed;
  }

  private double distance(ObservedField against, double[] means, double[] variances) {
    double[][] covariance = new double[means.length][];
    double[] miss = new double[means.length];
    for (int k = 0; k < means.length; k++) {
      covariance[k] = against.covariance()[k].clone();
      covariance[k][k] = (1 + 1e-10) * covariance[k][k] + variances[k];
      miss[k] = against.coefficients()[k] - means[k];
    }
    double[] white =
        Cholesky.of(covariance).map(factor -> factor.solveLower(miss)).orElse(new double[0]);
    return scale * Math.sqrt(RowOps.dot(white, white, white.length));
  }

  @Override
  public Emulator leading() {
    return IntStream.range(0, modes.size())
        .boxed()
        .max(
            Comparator.comparingDouble(
                k ->
                    field.modes().get(k).accuracy().rmse()
                        / Math.sqrt(observed.covariance()[k][k])))
        .map(modes::get)
        .orElseThrow();
  }

  /** Found to within a tenth, by raising the discrepancy in steps. */
  @Override
  public double reconciling(double[] point, double cutoff) {
    double discrepancy = Math.max(target.discrepancy(), 0.01 * target.sd());
    for (double step : new double[] {2, 1.1}) {
      while (discrepancy < 1e6 * target.tolerance()
          && rulesOut(point, step * discrepancy, cutoff)) {
        discrepancy *= step;
      }
    }
    return 1.1 * discrepancy;
  }

  private boolean rulesOut(double[] point, double discrepancy, double cutoff) {
    return at(
                new double[][] {point},
                ObservedField.of(field, target.observed(), target.sd(), discrepancy))
            .implausibilities()[0]
        > cutoff;
  }
}
