package dev.sonde.goals.invert.posterior;

import static java.util.stream.IntStream.range;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.sonde.goals.invert.criteria.ExpectedConditionalDivergence;
import dev.sonde.goals.invert.criteria.WeightedImse;
import dev.sonde.goals.invert.problem.InversionCases;
import dev.sonde.goals.invert.problem.InversionProblem;
import dev.sonde.goals.invert.problem.NormalInverseWishart;
import dev.sonde.goals.invert.problem.SamplingSettings;
import dev.sonde.model.acquisition.AcquisitionContext;
import dev.sonde.model.acquisition.Criterion;
import dev.sonde.model.acquisition.Imse;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.mcmc.DrawSummary;
import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EmulatorErrorInfluenceTest {
  private static final double[] VALUES = {0.9, 1.0, 1.3, 1.15, 1.2, 0.85, 1.1, 1.4};

  @Test
  void theShiftMatchesInvertingManyPlausibleSimulators() {
    // With y = 2x + e(x) and no noise, x = (y − e)/2 for a small error e.
    Emulator emulator =
        InversionCases.emulator(
            new double[][] {{0}, {0.1}, {0.2}, {0.9}, {1}}, x -> 2 * x[0], 0.002);
    NormalInverseWishart prior = InversionCases.prior(1, 0.1);
    InversionAnswer answer =
        InversionCases.answer(
            InversionCases.of(prior, InversionCases.observations(1, VALUES), false, 1e-3),
            new SamplingSettings(2000, 0),
            emulator);
    double[][] points =
        Arrays.stream(VALUES).mapToObj(y -> new double[] {y / 2}).toArray(double[][]::new);
    Random random = new Random(1);
    double[][] means = new double[2][4000];
    for (int d = 0; d < 4000; d++) {
      SimpleMatrix error =
          InversionCases.normal(InversionCases.covariance(emulator, points, 1e-6, true), random);
      NormalInverseWishart conjugate =
          prior.withAll(
              range(0, 8)
                  .mapToObj(i -> new double[] {(VALUES[i] - error.get(i)) / 2})
                  .toArray(double[][]::new),
              1);
      means[0][d] = conjugate.mean()[0];
      means[1][d] = Math.sqrt(conjugate.scale()[0][0] / (conjugate.freedom() - 1.5));
    }

    for (int k = 0; k < 2; k++) {
      assertThat(answer.shifts()[k])
          .isCloseTo(
              DrawSummary.of("", means[k]).sd() / answer.parameters().get(k).sd(),
              withinPercentage(15));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"ecd", "wimse"})
  void theCriteriaRunAmongTheObservationsAndAwayFromRunsInFlight(String name) {
    // The widest gap is on the right, but the observations lie in the one on the left.
    Emulator emulator =
        InversionCases.emulator(
            new double[][] {{0}, {0.02}, {0.4}, {0.42}, {1}}, x -> 2 * x[0], 0.01);
    InversionProblem problem =
        InversionCases.of(
            InversionCases.prior(1, 0.2),
            InversionCases.observations(1, 0.2, 0.3, 0.4, 0.5, 0.6),
            true,
            1e-3);
    Snapshot snapshot =
        InversionCases.snapshot(emulator)
            .with(
                Optional.of(
                    InversionCases.answer(problem, new SamplingSettings(100, 0), emulator)));
    Criterion criterion =
        name.equals("ecd")
            ? new ExpectedConditionalDivergence(problem)
            : new WeightedImse(problem, 0.2);
    double[][] none = new double[0][];

    double[] first =
        criterion.propose(
            new AcquisitionContext(problem.space(), snapshot, none, none), new Seed(1).rng());
    double[] second =
        criterion.propose(
            new AcquisitionContext(problem.space(), snapshot, new double[][] {first}, none),
            new Seed(1).rng());

    assertThat(first[0]).isBetween(0.1, 0.3);
    assertThat(second[0]).isBetween(0.03, 0.39);
    assertThat(Math.abs(second[0] - first[0])).isGreaterThan(0.04);
  }

  @Test
  void withAlphaOneWimseIsImseOverTheBox() {
    Emulator emulator =
        InversionCases.emulator(
            new double[][] {{0}, {0.02}, {0.4}, {0.42}, {1}}, x -> 2 * x[0], 0.01);
    InversionProblem problem =
        InversionCases.of(
            InversionCases.prior(1, 0.2),
            InversionCases.observations(1, 0.2, 0.3, 0.4),
            true,
            1e-3);
    Snapshot snapshot =
        InversionCases.snapshot(emulator)
            .with(
                Optional.of(
                    InversionCases.answer(problem, new SamplingSettings(100, 0), emulator)));
    AcquisitionContext context =
        new AcquisitionContext(problem.space(), snapshot, new double[0][], new double[0][]);

    assertThat(new WeightedImse(problem, 1).propose(context, new Seed(1).rng()))
        .containsExactly(new Imse().propose(context, new Seed(1).rng()), within(0.03));
  }
}
