package dev.sonde.config.text;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sonde.model.probability.ProbabilityEstimate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProbabilityTextTest {
  @Test
  void digitsEndWhereTheIntervalDoesAndItsEndsRoundOutwards() {
    assertThat(
            ProbabilityText.of(
                new ProbabilityEstimate(6.103515e-5, 5.7812e-5, 6.4109e-5, 0, false)))
        .isEqualTo(new ProbabilityText(6.1e-5, 5.78e-5, 6.42e-5));
    assertThat(ProbabilityText.of(new ProbabilityEstimate(3.3e-7, 1.27e-9, 8.44e-5, 0, false)))
        .isEqualTo(new ProbabilityText(3e-7, 1e-9, 8.5e-5));
    assertThat(ProbabilityText.of(ProbabilityEstimate.below(1.234e-6).restOf(1, 0)))
        .isEqualTo(new ProbabilityText(0.99999877, 0.99999876, 1));
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "0.25, 0.25", "1, 1", "0.00222, 2.22e-3", "1e-9, 1e-9"})
  void aSmallOneHasAnExponent(double probability, String text) {
    assertThat(ProbabilityText.format(probability)).isEqualTo(text);
  }
}
