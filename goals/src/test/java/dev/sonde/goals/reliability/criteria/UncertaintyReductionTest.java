package dev.sonde.goals.reliability.criteria;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.sonde.model.gp.censoring.Truncation;
import dev.sonde.model.space.NormalScores;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UncertaintyReductionTest {
  /** By Monte Carlo: E π(1 − π) once this share of the variance is known. */
  private static double doubt(double z, double known) {
    Random random = new Random(1);
    int count = 200_000;
    return IntStream.range(0, count)
        .mapToDouble(i -> NormalScores.of((i + random.nextDouble()) / count))
        .map(draw -> Truncation.probability((z + Math.sqrt(known) * draw) / Math.sqrt(1 - known)))
        .map(chance -> chance * (1 - chance))
        .average()
        .orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({"0, 0, 0.5", "1, 0, 0.99", "2, 0.3, 0.6", "3, 0, 0.2", "0.5, 0.9, 0.95"})
  void theGainIsTheFallInTheExpectedDoubt(double z, double before, double after) {
    assertThat(UncertaintyReduction.gain(z, before, after))
        .isCloseTo(doubt(z, before) - doubt(z, after), withinPercentage(1));
  }
}
