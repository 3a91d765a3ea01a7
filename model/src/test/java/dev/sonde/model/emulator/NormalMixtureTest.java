package dev.sonde.model.emulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class NormalMixtureTest {
  @Test
  void twoFarMembersEachHoldHalf() {
    NormalMixture law = new NormalMixture(new double[] {-10, 10}, new double[] {1, 2});

    assertThat(law.mean()).isZero();
    assertThat(law.sd()).isCloseTo(Math.sqrt(102.5), within(1e-12));
    assertThat(law.quantile(0.025)).isCloseTo(-10 - 1.644854, within(2e-3));
    assertThat(law.quantile(0.975)).isCloseTo(10 + 2 * 1.644854, within(2e-3));
  }
}
