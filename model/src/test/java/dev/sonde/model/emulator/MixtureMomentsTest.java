package dev.sonde.model.emulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sonde.model.linalg.Vectors;
import org.junit.jupiter.api.Test;

class MixtureMomentsTest {
  private final MixtureMoments mixture = new MixtureMoments(new double[] {1, 3});

  @Test
  void theVarianceIsWithinPlusBetweenEvenFarFromZero() {
    double[] means = {1e12, 1e12 + 4};

    // Within: 2/4 + 6·3/4 = 5. Between: 4²·(1/4)(3/4) = 3.
    assertThat(mixture.mean(means)).isEqualTo(1e12 + 3);
    assertThat(mixture.variance(means, new double[] {2, 6})).isEqualTo(8);
  }

  @Test
  void deviationsGiveTheCovarianceOfTheMembersMeans() {
    // For two members it is w₁w₂ times the product of their differences: (3/16)·4·(−2).
    assertThat(
            Vectors.dot(
                mixture.deviations(new double[] {0, 4}), mixture.deviations(new double[] {7, 5})))
        .isCloseTo(-1.5, within(1e-12));
  }
}
