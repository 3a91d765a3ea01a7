package dev.sonde.model.structure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sonde.model.Cases;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.EmulatorFit;
import dev.sonde.model.emulator.Prediction;
import dev.sonde.model.fitting.EmulatorSettings;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A linear trend fits a linear output with no error at all, which no weight may divide by. */
class ExactFitTest {
  @ParameterizedTest
  @ValueSource(ints = {8, 1000})
  void aLinearOutputOnAGridIsFittedExactly(int steps) {
    for (int seed = 0; seed < 12; seed++) {
      double[][] points = Cases.points(10, 2, seed);
      for (double[] point : points) {
        Arrays.setAll(point, k -> Math.rint(steps * point[k]) / steps);
      }

      EmulatorFit fit =
          EmulatorFitting.of(
                  EmulatorSettings.AUTO, new Seed(1), Cases.runs(points, x -> 2 * x[0] + x[1]))
              .settle(Parallel.SERIAL)
              .result(Parallel.SERIAL);

      Prediction prediction = fit.emulator().predict(new double[][] {{0.3, 0.45}}).get(0);
      assertThat(prediction.mean()).isCloseTo(1.05, within(1e-9));
      assertThat(prediction.sd()).isLessThan(1e-6);
      assertThat(fit.refittedAccuracy().q2()).isCloseTo(1, within(1e-9));
    }
  }
}
