package dev.sonde.model.space;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Optional;
import org.apache.commons.statistics.distribution.BetaDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TruncatedNormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InputTest {
  @Test
  void theMiddleOfALogScaleIsTheGeometricMeanAndItsEndsAreExact() {
    Input flow = new Input("flow", 300, 3500, Scale.LOG, Optional.empty());
    assertThat(flow.fromUnit(flow.unitQuantile(0.5)))
        .isCloseTo(Math.sqrt(300 * 3500), within(1e-9));
    assertThat(flow.fromUnit(0)).isEqualTo(300);
    assertThat(flow.fromUnit(1)).isEqualTo(3500);
    assertThat(flow.admits(0)).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"-1, 2", "6.5, 8", "-8, -6.5"})
  void aCutNormalHasTheQuantilesOfTheTruncatedOneEvenInATail(double lower, double upper) {
    Input input =
        new Input(
            "x",
            lower,
            upper,
            Scale.LINEAR,
            Optional.of(Distribution.cut(NormalDistribution.of(0, 1), lower, upper)));
    for (double p : new double[] {0, 0.01, 0.5, 0.9}) {
      // The oracle loses digits in the upper tail, so there it is asked for the mirror image.
      double expected =
          lower > 0
              ? -TruncatedNormalDistribution.of(0, 1, -upper, -lower)
                  .inverseCumulativeProbability(1 - p)
              : TruncatedNormalDistribution.of(0, 1, lower, upper).inverseCumulativeProbability(p);
      assertThat(input.fromUnit(input.unitQuantile(p))).isCloseTo(expected, within(1e-9));
    }
  }

  @Test
  void aBetaIsStretchedOverTheRange() {
    // Beta(2, 1) has the distribution function u².
    assertThat(Distribution.stretched(BetaDistribution.of(2, 1), 10, 30).quantile(0.25))
        .isCloseTo(20, within(1e-8));
  }
}
