package dev.sonde.goals.invert.likelihood;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;

/**
 * Where in the box one observation can have come from: a thin ridge, or a few points.
 *
 * @param row the observation's index
 * @param anchors spread over the ridge; the first fits best
 * @param misfit the least χ² that was found, with the emulator's error doubled
 */
public record ObservationRidge(
    int row,
    ObservationLikelihood likelihood,
    List<ObservationLikelihood.Anchor> anchors,
    double misfit) {
  /** An observation is out of reach if chance gives a misfit like its own less often than this. */
  private static final double SIGNIFICANCE = 1e-6;

  /** A descent that ends this far above the best χ² has found no part of the ridge. */
  private static final double MOST_EXTRA_MISFIT = 12;

  private static final double VARIANCE_INFLATION = 4;

  private record End(double[] x, double misfit) {}

  static ObservationRidge of(int row, ObservationLikelihood likelihood, double[][] starts) {
    List<End> ends =
        Arrays.stream(starts)
            .map(likelihood::descend)
            .map(x -> new End(x, likelihood.misfit(x, 1)))
            .sorted(Comparator.comparingDouble(End::misfit))
            .toList();
    return new ObservationRidge(
        row,
        likelihood,
        ends.stream()
            .filter(end -> end.misfit <= ends.get(0).misfit + MOST_EXTRA_MISFIT)
            .map(end -> likelihood.anchor(end.x))
            .toList(),
        ends.stream()
            .mapToDouble(end -> likelihood.misfit(end.x, VARIANCE_INFLATION))
            .min()
            .orElseThrow());
  }

  public double[] nearest() {
    return anchors.get(0).x();
  }

  public boolean isOn(double[] x) {
    return likelihood.misfit(x, 1) <= likelihood.misfit(nearest(), 1) + MOST_EXTRA_MISFIT;
  }

  public boolean isInReach() {
    return isChance(misfit);
  }

  /** Whether it would be in reach if the emulator's error were twenty times what it claims. */
  public boolean mayBeInReach() {
    return isChance(likelihood.misfit(nearest(), 400));
  }

  private boolean isChance(double chiSquared) {
    return ChiSquaredDistribution.of(likelihood.outputs().length).survivalProbability(chiSquared)
        > SIGNIFICANCE;
  }
}
