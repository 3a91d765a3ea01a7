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
    ObservationLikelihood gauge,
    List<ObservationLikelihood.Anchor> anchors,
    double misfit) {
  /** An observation is out of reach if chance gives a misfit like its own less often than this. */
  private static final double SIGNIFICANCE = 1e-6;

  /** A descent that ends this far above the best χ² has found no part of the ridge. */
  private static final double ASTRAY = 12;

  private static final double DOUBT = 4;

  private record End(double[] x, double misfit) {}

  static ObservationRidge of(int row, ObservationLikelihood gauge, double[][] starts) {
    List<End> ends =
        Arrays.stream(starts)
            .map(gauge::descend)
            .map(x -> new End(x, gauge.misfit(x, 1)))
            .sorted(Comparator.comparingDouble(End::misfit))
            .toList();
    return new ObservationRidge(
        row,
        gauge,
        ends.stream()
            .filter(end -> end.misfit <= ends.get(0).misfit + ASTRAY)
            .map(end -> gauge.anchor(end.x))
            .toList(),
        ends.stream().mapToDouble(end -> gauge.misfit(end.x, DOUBT)).min().orElseThrow());
  }

  public double[] nearest() {
    return anchors.get(0).x();
  }

  public boolean isOn(double[] x) {
    return gauge.misfit(x, 1) <= gauge.misfit(nearest(), 1) + ASTRAY;
  }

  public boolean isInReach() {
    return isChance(misfit);
  }

  /** Whether it would be in reach if the emulator's error were twenty times what it claims. */
  public boolean mayBeInReach() {
    return isChance(gauge.misfit(nearest(), 400));
  }

  private boolean isChance(double chiSquared) {
    return ChiSquaredDistribution.of(gauge.outputs().length).survivalProbability(chiSquared)
        > SIGNIFICANCE;
  }
}
