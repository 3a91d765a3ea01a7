package dev.sonde.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TestFunctionTest {
  @ParameterizedTest
  @CsvSource({"-1, 12.275", "1, 2.275", "3, 2.475"})
  void braninHasItsThreeMinima(int multipleOfPi, double y) {
    double[] point = {(multipleOfPi * Math.PI + 5) / 15, y / 15};

    assertThat(TestFunction.branin(point)).isCloseTo(5 / (4 * Math.PI), within(1e-12));
  }

  @Test
  void currinAtTheCentreIsItsValueWorkedOutByHand() {
    assertThat(TestFunction.currin(new double[] {0.5, 0.5}, 3))
        .isCloseTo((1 - Math.exp(-1)) * 1868.5 / 159.5, within(1e-12));
  }
}
