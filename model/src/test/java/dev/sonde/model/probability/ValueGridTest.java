package dev.sonde.model.probability;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;

class ValueGridTest {
  @Test
  void aLimitOnAStepKeepsThatStepInside() {
    ValueGrid tenths = ValueGrid.of(new double[] {-0.7, 0.1, 0.4, 0.9, 1.3, 2.6}).orElseThrow();

    assertThat(tenths.between(0.3, true)).isCloseTo(0.35, within(1e-9));
    assertThat(tenths.between(0.3, false)).isCloseTo(0.25, within(1e-9));
    assertThat(tenths.between(Math.nextUp(0.3), false)).isCloseTo(0.35, within(1e-9));
    assertThat(tenths.between(0, true)).isCloseTo(0.05, within(1e-9));
    assertThat(tenths.between(0.38, true)).isCloseTo(0.35, within(1e-9));
    assertThat(tenths.between(Double.POSITIVE_INFINITY, true)).isInfinite();
  }

  @Test
  void valuesThatCanBeAnythingHaveNone() {
    assertThat(ValueGrid.of(new Random(1).doubles(8).toArray())).isEmpty();
  }
}
