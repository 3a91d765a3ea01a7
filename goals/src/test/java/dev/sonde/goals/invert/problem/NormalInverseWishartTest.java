package dev.sonde.goals.invert.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.sonde.model.Cases;
import dev.sonde.model.compute.Seed;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;

class NormalInverseWishartTest {
  private static final NormalInverseWishart PRIOR = InversionCases.prior(3, 0.2);

  @Test
  void theClosedFormDivergenceMatchesMonteCarlo() {
    NormalInverseWishart first = PRIOR.withAll(Cases.points(5, 3, 1), 1);
    NormalInverseWishart second = PRIOR.withAll(Cases.points(5, 3, 2), 1);
    Random random = new Random(3);

    double estimate =
        Stream.generate(() -> InversionCases.draw(first, random))
            .limit(40_000)
            .mapToDouble(truth -> logDensity(first, truth) - logDensity(second, truth))
            .average()
            .orElseThrow();

    assertThat(first.divergenceFrom(second)).isCloseTo(estimate, withinPercentage(2));
  }

  /** Up to what depends only on a, ν and the draw. */
  private static double logDensity(NormalInverseWishart conjugate, InversionCases.Truth truth) {
    SimpleMatrix scale = InversionCases.full(conjugate.scale());
    SimpleMatrix gap = truth.mean().minus(new SimpleMatrix(conjugate.mean()));
    return (conjugate.freedom() * Math.log(scale.determinant())
            - truth.covariance().solve(scale).trace()
            - conjugate.size() * gap.dot(truth.covariance().solve(gap)))
        / 2;
  }

  @Test
  void drawsHaveTheKnownMoments() {
    NormalInverseWishart conjugate = PRIOR.withAll(Cases.points(4, 3, 1), 1);
    UniformRandomProvider rng = new Seed(1).rng();
    List<MultivariateNormal> draws =
        Stream.generate(() -> conjugate.draw(rng)).limit(50_000).toList();

    for (int k = 0; k < 3; k++) {
      for (int l = 0; l <= k; l++) {
        int a = k;
        int b = l;
        double expected = conjugate.scale()[k][l] / (conjugate.freedom() - 4);
        assertThat(draws.stream().mapToDouble(law -> law.covariance(a, b)).average().orElseThrow())
            .isCloseTo(expected, within(1e-3));
        assertThat(
                draws.stream()
                    .mapToDouble(
                        law ->
                            (law.mean()[a] - conjugate.mean()[a])
                                * (law.mean()[b] - conjugate.mean()[b]))
                    .average()
                    .orElseThrow())
            .isCloseTo(expected / conjugate.size(), within(3e-4));
      }
    }
  }
}
