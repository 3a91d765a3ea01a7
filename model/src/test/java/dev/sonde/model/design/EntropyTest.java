package dev.sonde.model.design;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sonde.model.Cases;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulation.Fit;
import dev.sonde.model.emulation.Results;
import dev.sonde.model.emulation.TrainingSet;
import dev.sonde.model.sampling.Seed;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class EntropyTest {
  private static final double[][] NONE = new double[0][];
  private static final double[][] RUNS = {{0.02}, {0.98}, {0.2}, {0.8}, {0.3}, {0.7}, {0.1}, {0.9}};

  private static Situation situation(ToDoubleFunction<double[]> function, double[][] inFlight) {
    TrainingSet data = Cases.runs(RUNS, function);
    Results results =
        new Results(
            IntStream.range(0, RUNS.length)
                .mapToObj(i -> new Results.Result(i, RUNS[i], new double[] {data.values()[i]}))
                .toList());
    return new Situation(
        Cases.cube(1),
        new Snapshot(results, List.of(Fit.provisional(data)), Optional.empty(), 0),
        inFlight,
        NONE);
  }

  @ParameterizedTest
  @EnumSource(Entropy.Estimator.class)
  void itKeepsAwayFromARunInFlight(Entropy.Estimator estimator) {
    Entropy entropy = new Entropy(estimator);
    double[] first = entropy.propose(situation(x -> x[0], NONE), new Seed(1).rng());
    double[] second =
        entropy.propose(situation(x -> x[0], new double[][] {first}), new Seed(1).rng());

    assertThat(Math.abs(second[0] - first[0])).isGreaterThan(0.05);
  }

  @ParameterizedTest
  @EnumSource(Entropy.Estimator.class)
  void withTheSameKernelItFavoursTheSideWhereResultsSurprised(Entropy.Estimator estimator) {
    double[][] sides = {{0.15}, {0.85}};
    double[] left =
        new Entropy(estimator).variances(situation(x -> x[0] == 0.1 ? 1 : 0, NONE)).apply(sides);
    double[] right =
        new Entropy(estimator).variances(situation(x -> x[0] == 0.9 ? 1 : 0, NONE)).apply(sides);

    assertThat(left[0] / left[1]).isGreaterThan(right[0] / right[1]);
  }

  @Test
  void itFillsTheWidestGapOfASmoothOutput() {
    assertThat(
            new Entropy(Entropy.Estimator.BAYES)
                .propose(situation(x -> x[0], NONE), new Seed(1).rng())[0])
        .isBetween(0.4, 0.6);
  }
}
