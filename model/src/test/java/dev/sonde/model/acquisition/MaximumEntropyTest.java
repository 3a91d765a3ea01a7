package dev.sonde.model.acquisition;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sonde.model.Cases;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.EmulatorFit;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.emulator.TrainingSet;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MaximumEntropyTest {
  private static final double[][] NONE = new double[0][];
  private static final double[][] RUNS = {{0.02}, {0.98}, {0.2}, {0.8}, {0.3}, {0.7}, {0.1}, {0.9}};

  private static AcquisitionContext context(
      ToDoubleFunction<double[]> function, double[][] inFlight) {
    TrainingSet data = Cases.runs(RUNS, function);
    RunResults results =
        new RunResults(
            IntStream.range(0, RUNS.length)
                .mapToObj(i -> new RunResults.Result(i, RUNS[i], new double[] {data.values()[i]}))
                .toList());
    return new AcquisitionContext(
        Cases.cube(1),
        new Snapshot(results, List.of(EmulatorFit.provisional(data)), Optional.empty(), 0),
        inFlight,
        NONE);
  }

  @ParameterizedTest
  @EnumSource(MaximumEntropy.Estimator.class)
  void itKeepsAwayFromARunInFlight(MaximumEntropy.Estimator estimator) {
    MaximumEntropy entropy = new MaximumEntropy(estimator);
    double[] first = entropy.propose(context(x -> x[0], NONE), new Seed(1).rng());
    double[] second =
        entropy.propose(context(x -> x[0], new double[][] {first}), new Seed(1).rng());

    assertThat(Math.abs(second[0] - first[0])).isGreaterThan(0.05);
  }

  @ParameterizedTest
  @EnumSource(MaximumEntropy.Estimator.class)
  void withTheSameKernelItFavoursTheSideWhereResultsSurprised(MaximumEntropy.Estimator estimator) {
    double[][] sides = {{0.15}, {0.85}};
    double[] left =
        new MaximumEntropy(estimator)
            .variances(context(x -> x[0] == 0.1 ? 1 : 0, NONE))
            .apply(sides);
    double[] right =
        new MaximumEntropy(estimator)
            .variances(context(x -> x[0] == 0.9 ? 1 : 0, NONE))
            .apply(sides);

    assertThat(left[0] / left[1]).isGreaterThan(right[0] / right[1]);
  }

  @Test
  void itFillsTheWidestGapOfASmoothOutput() {
    assertThat(
            new MaximumEntropy(MaximumEntropy.Estimator.BAYES)
                .propose(context(x -> x[0], NONE), new Seed(1).rng())[0])
        .isBetween(0.4, 0.6);
  }
}
