package dev.sonde.goals.optimise.criteria;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.sonde.goals.optimise.Designs;
import dev.sonde.goals.optimise.problem.Objective;
import dev.sonde.goals.optimise.problem.OptimisationProblem;
import dev.sonde.goals.optimise.problem.OutputConstraint;
import dev.sonde.goals.optimise.problem.ParetoFront;
import dev.sonde.goals.optimise.problem.RankedRuns;
import dev.sonde.goals.optimise.problem.ReferenceCorner;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.EmulatorFit;
import dev.sonde.model.emulator.FitMethod;
import dev.sonde.model.emulator.MixtureComponent;
import dev.sonde.model.emulator.OutputScale;
import dev.sonde.model.emulator.OutputTransform;
import dev.sonde.model.emulator.Prediction;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.gp.ProcessVariance;
import dev.sonde.model.gp.Projection;
import dev.sonde.model.gp.Trend;
import dev.sonde.model.gp.kernel.Kernels;
import dev.sonde.model.gp.kernel.ProductKernel;
import dev.sonde.model.gp.noise.Nugget;
import dev.sonde.model.linalg.Cholesky;
import dev.sonde.model.linalg.JitteredCholesky;
import dev.sonde.model.linalg.Ranking;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.space.InputSpace;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The oracle is Monte Carlo on the emulators' own predictions. */
class ImprovementScoresTest {
  private static final InputSpace SPACE = Designs.cube(2);
  private static final double[][] SITES = {{0.15, 0.9}, {0.6, 0.05}, {0.02, 0.45}};

  private static double[] simulator(double[] x) {
    return new double[] {
      2 + Math.sin(9 * x[0]) * Math.cos(7 * x[1]),
      Math.exp(Math.sin(11 * x[0] * x[1]) + x[1]),
      Math.cos(8 * x[0] + 3 * x[1]),
      Math.sin(10 * x[1] - 4 * x[0]) - 0.3
    };
  }

  private static Snapshot snapshot(int outputs) {
    return Designs.fitted(
        SPACE,
        Designs.runs(Designs.hypercube(SPACE, 9), x -> Arrays.copyOf(simulator(x), outputs)));
  }

  /** The first output is maximised, and the last lies between two limits. */
  private static OptimisationProblem problem(int objectives) {
    return new OptimisationProblem(
        SPACE,
        new int[] {0, 1, 2, 3},
        IntStream.range(0, objectives).mapToObj(j -> new Objective(j, "y" + j, j == 0)).toList(),
        List.of(new OutputConstraint(3, "y3", -1.2, 0.2)),
        false);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void theScoreIsTheMeanFeasibleGainInHypervolume(int objectives) {
    OptimisationProblem problem = problem(objectives);
    Snapshot snapshot = snapshot(4);
    RankedRuns runs = RankedRuns.of(problem, snapshot);
    double[][] front = runs.losses(problem);
    double[] reference = ReferenceCorner.of(problem, snapshot, runs);
    LogScore score = new ImprovementScores(problem, snapshot, runs).now(Integer.MAX_VALUE, 1);
    UniformRandomProvider rng = new Seed(1).rng();

    // Plain draws resolve only a gain that is not rare; TransformedNormalTest has the tails.
    double[][] sites = Points.sobol(64, 2, rng);
    int[] order =
        Ranking.ascending(
            Arrays.stream(sites).mapToDouble(x -> -score.at(x, false, 0).log()).toArray());
    for (double[] site : Points.pick(sites, new int[] {order[0], order[2], order[6]})) {
      List<Prediction> laws =
          snapshot.emulators().stream()
              .map(own -> own.predict(new double[][] {site}).get(0))
              .toList();
      double[] gains = new double[40_000];
      for (int i = 0; i < gains.length; i++) {
        double[] values = laws.stream().mapToDouble(law -> law.draw(rng)).toArray();
        double[][] losses = {problem.losses(values)};
        gains[i] = problem.admits(values) ? ParetoFront.gain(front, losses, reference) : 0;
      }
      double mean = Arrays.stream(gains).average().orElseThrow();
      double error = Math.sqrt(Vectors.square(gains)) / gains.length;

      assertThat(error).isLessThan(0.1 * mean);
      assertThat(Math.exp(score.at(site, false, 0).log())).isCloseTo(mean, within(4 * error));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void theGradientIsThatOfTheScore(int objectives) {
    OptimisationProblem problem = problem(objectives);
    Snapshot snapshot = snapshot(4);
    LogScore score =
        new ImprovementScores(problem, snapshot, RankedRuns.of(problem, snapshot)).now(8, 0.5);

    for (double[] site : SITES) {
      double[] gradient = score.at(site, true, 0).gradient();
      for (double[] step : new double[][] {{1e-5, 0}, {0, 1e-5}}) {
        double rise =
            score.at(Vectors.plus(site, 1, step), false, 0).log()
                - score.at(Vectors.minus(site, step), false, 0).log();
        assertThat(2 * Vectors.dot(gradient, step)).isCloseTo(rise, withinPercentage(0.5));
      }
    }
  }

  // A run adds E max(0, min(best, y(pending)) − y(site)), over the joint law of the two.
  @Test
  void aRunInFlightIsIntegratedOut() {
    OptimisationProblem problem = Designs.problem(SPACE, 1, 0);
    RunResults results = snapshot(1).results();
    TrainingSet data = results.output(0).orElseThrow();
    MixtureComponent component =
        new MixtureComponent(
            1,
            OutputScale.of(OutputTransform.NONE, data.values()),
            ProductKernel.stationary(Kernels.MATERN52, new double[] {0.2, 0.2}),
            new Nugget(0),
            Trend.CONSTANT,
            new ProcessVariance.Known(4));
    Emulator emulator = Emulator.of(List.of(component), data, Parallel.SERIAL);
    Snapshot snapshot =
        new Snapshot(
            results,
            List.of(EmulatorFit.of(emulator, FitMethod.NONE, List.of(), Parallel.SERIAL)),
            Optional.empty(),
            results.size());
    double[][] pair = {{0.97, 0.97}, {0.9, 1}};
    Projection joint = emulator.members().get(0).process().project(pair);
    Cholesky factor = JitteredCholesky.withNoise(joint.covariances(joint), 1e-12);
    double best = Arrays.stream(data.values()).min().orElseThrow();
    UniformRandomProvider rng = new Seed(1).rng();
    double expected = 0;
    for (int i = 0; i < 400_000; i++) {
      double[] y =
          Arrays.stream(
                  Vectors.plus(joint.marginals().means(), 2, factor.times(Vectors.normal(2, rng))))
              .map(component.scale()::fromLatent)
              .toArray();
      expected += Math.max(0, Math.min(best, y[0]) - y[1]) / 400_000;
    }
    ImprovementScores scores =
        new ImprovementScores(problem, snapshot, RankedRuns.of(problem, snapshot));

    LogScore after =
        scores.ifItSucceeds(
            scores.scenarios(20_000, new double[][] {pair[0]}, Designs.NONE, 1, rng));

    assertThat(Math.exp(after.at(pair[1], false, 0).log()))
        .isCloseTo(expected, withinPercentage(4));
    assertThat(Math.exp(scores.now(1, 1).at(pair[1], false, 0).log()))
        .isGreaterThan(1.5 * expected);
  }
}
