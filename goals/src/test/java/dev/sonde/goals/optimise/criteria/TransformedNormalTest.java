package dev.sonde.goals.optimise.criteria;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sonde.model.emulator.OutputTransform;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class TransformedNormalTest {
  private static TransformedNormal law(OutputTransform transform, double mean, double sd) {
    return new TransformedNormal(
        LogValue.ONE, transform, 4, mean, new double[] {1, 0}, sd, new double[] {0, 1}, 0);
  }

  static Stream<Arguments> cases() {
    return Stream.of(OutputTransform.values())
        .flatMap(
            transform ->
                DoubleStream.of(12, 1.5, 0, -3, -30, -50, -1000)
                    .boxed()
                    .flatMap(
                        z -> Stream.of(true, false).map(up -> Arguments.of(transform, z, up))));
  }

  // Importance sampling: beyond the threshold by u sds, the density is φ(z) exp(zu − u²/2).
  @ParameterizedTest
  @MethodSource("cases")
  void theImprovementIsItsMonteCarloMeanAlsoFarInTheTail(
      OutputTransform transform, double z, boolean above) {
    double sd = 0.3;
    double edge = 0.7;
    double side = above ? 1 : -1;
    double threshold = 4 * transform.back(edge);
    double rate = z < -1 ? -z : 1 / (1 + Math.max(0, z));
    Random random = new Random(1);
    int count = 200_000;
    double gain = 0;
    double chance = 0;
    for (int i = 0; i < count; i++) {
      double u = -Math.log1p(-(i + random.nextDouble()) / count) / rate;
      double weight = Math.exp(z * u - u * u / 2 + rate * u) / rate / count;
      double t = edge + side * sd * u;
      double y = 4 * transform.back(transform == OutputTransform.SQRT ? Math.max(0, t) : t);
      gain += weight * side * (y - threshold);
      chance += weight;
    }
    double logDensity = -z * z / 2 - Math.log(2 * Math.PI) / 2;
    TransformedNormal law = law(transform, edge + side * z * sd, sd);

    assertThat(law.improvement(threshold, above).log())
        .isCloseTo(logDensity + Math.log(gain), within(1e-3));
    assertThat(
            law.probability(
                    above ? threshold : Double.NEGATIVE_INFINITY,
                    above ? Double.POSITIVE_INFINITY : threshold)
                .log())
        .isCloseTo(logDensity + Math.log(chance), within(1e-3));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void theGradientIsThatOfTheLogarithm(OutputTransform transform, double z, boolean above) {
    double mean = 0.7 + (above ? z : -z) * 0.3;
    DoubleBinaryOperator log =
        (m, s) -> law(transform, m, s).improvement(4 * transform.back(0.7), above).log();
    double h = 1e-4;
    double byMean = (log.applyAsDouble(mean + h, 0.3) - log.applyAsDouble(mean - h, 0.3)) / 2 / h;
    double bySd = (log.applyAsDouble(mean, 0.3 + h) - log.applyAsDouble(mean, 0.3 - h)) / 2 / h;

    double[] gradient =
        law(transform, mean, 0.3).improvement(4 * transform.back(0.7), above).gradient();

    assertThat(gradient[0]).isCloseTo(byMean, within(1e-3 * (1 + Math.abs(byMean))));
    assertThat(gradient[1]).isCloseTo(bySd, within(1e-3 * (1 + Math.abs(bySd))));
  }

  @Test
  void aNarrowIntervalKeepsItsChanceOnEitherSide() {
    // φ(40) × 1e-6, as the density hardly changes across it.
    double expected = -800 - Math.log(2 * Math.PI) / 2 + Math.log(1e-6);
    for (double mean : new double[] {-40, 40}) {
      assertThat(law(OutputTransform.NONE, mean, 1).probability(0, 4e-6).log())
          .isCloseTo(expected, within(1e-3));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"SQRT", "LOG"})
  void aPositiveOutputBeatsANegativeThresholdByItsMeanAndMore(OutputTransform transform) {
    TransformedNormal law = law(transform, 2, 0.2);

    assertThat(Math.exp(law.improvement(-3, true).log()))
        .isCloseTo(4 * transform.mean(2, 0.2) + 3, within(1e-6));
    assertThat(Math.exp(law.improvement(-3, false).log())).isLessThan(1e-12);
  }
}
