package dev.sonde.model.fitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sonde.model.Cases;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.fitting.EmulatorSettings.Inference;
import dev.sonde.model.gp.Hyperparameter;
import dev.sonde.model.structure.EmulatorFitting;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

class VarianceFunctionTest {
  @Test
  void itsGradientIsThatOfDifferences() {
    VarianceFunction noise = new VarianceFunction(x -> x[0], new double[] {0.02, 0.7, -2, 0.4});
    double[][] points = Cases.points(9, 2, 1);
    double[] weights = new Random(2).doubles(9).toArray();

    double[] gradient = noise.hyperparameterGradient(points, weights);

    for (int k = 0; k < gradient.length; k++) {
      Hyperparameter parameter = noise.hyperparameters().get(k);
      double difference = 0;
      for (int sign : new int[] {1, -1}) {
        double[] moved = noise.values().clone();
        moved[k] = parameter.valueAt(parameter.coordinateOf(moved[k]) + sign * 1e-6);
        for (int i = 0; i < points.length; i++) {
          difference += sign * weights[i] * noise.withValues(moved).varianceAt(points[i]) / 2e-6;
        }
      }
      assertThat(gradient[k]).isCloseTo(difference, within(1e-7));
    }
  }

  @Test
  void noiseThatPeaksMidwayUpASlopeIsFoundFromFewRuns() {
    ToDoubleFunction<double[]> share = x -> 1 / (1 + Math.exp(-8 * (x[0] - x[1])));
    ToDoubleFunction<double[]> sd =
        x -> 0.003 + 0.6 * Math.pow(share.applyAsDouble(x) * (1 - share.applyAsDouble(x)), 1.3);
    Random random = new Random(3);
    TrainingSet runs =
        Cases.runs(
            Cases.points(60, 2, 4),
            x -> share.applyAsDouble(x) + sd.applyAsDouble(x) * random.nextGaussian());

    Emulator emulator =
        EmulatorFitting.of(
                EmulatorSettings.AUTO.withInference(Inference.MAP, PriorKind.LOGNORMAL),
                new Seed(1),
                runs)
            .settle(Parallel.SERIAL)
            .result(Parallel.SERIAL)
            .emulator();

    for (double[] point : new double[][] {{0.5, 0.5}, {0.8, 0.3}}) {
      assertThat(
              emulator.predict(new double[][] {point}).get(0).noiseSd() / sd.applyAsDouble(point))
          .isBetween(0.5, 2.0);
    }
  }
}
