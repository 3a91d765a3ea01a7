package dev.sonde.goals.invert.gibbs;

import static java.util.stream.IntStream.range;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sonde.goals.invert.likelihood.EmulatedInverseProblem;
import dev.sonde.goals.invert.likelihood.ObservationRidge;
import dev.sonde.goals.invert.posterior.InversionAnswer;
import dev.sonde.goals.invert.problem.InversionCases;
import dev.sonde.goals.invert.problem.InversionProblem;
import dev.sonde.goals.invert.problem.NormalInverseWishart;
import dev.sonde.goals.invert.problem.Observation;
import dev.sonde.goals.invert.problem.SamplingSettings;
import dev.sonde.model.Cases;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.IncrementalTask;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.linalg.RowOps;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.space.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GibbsSamplerTest {
  private static final int RANKS = 10;

  /** The truth's rank among posterior draws is uniform (Talts et al., 2018). */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  @Tag("slow")
  void withALinearSimulatorTheRanksOfTheTruthAreUniform(boolean joint) {
    Emulator emulator =
        InversionCases.emulator(Cases.points(7, 3, 1), x -> 2 * x[0] - x[1] + x[2], 0.3);
    int trials = 400;
    List<int[]> ranks =
        range(0, trials).parallel().mapToObj(trial -> ranks(emulator, joint, trial)).toList();

    for (int k = 0; k < ranks.get(0).length; k++) {
      double[] counts = new double[RANKS];
      for (int[] rank : ranks) {
        counts[rank[k]]++;
      }
      double expected = (double) trials / RANKS;
      double chiSquared =
          Arrays.stream(counts).map(count -> Math.pow(count - expected, 2) / expected).sum();
      assertThat(ChiSquaredDistribution.of(RANKS - 1).survivalProbability(chiSquared))
          .as("quantity %d: %s", k, Arrays.toString(counts))
          .isGreaterThan(1e-3);
    }
  }

  private static int[] ranks(Emulator emulator, boolean joint, int trial) {
    Random random = new Random(new Seed(trial).rng().nextLong());
    NormalInverseWishart prior = InversionCases.prior(2, 0.12);
    InversionCases.Truth truth;
    double[][] points = new double[6][];
    do { // The model's joint law is the untruncated one, given that every case is in the box.
      truth = InversionCases.draw(prior, random);
      for (int i = 0; i < points.length; i++) {
        SimpleMatrix x = truth.mean().plus(InversionCases.normal(truth.covariance(), random));
        points[i] = new double[] {x.get(0), x.get(1), 0.3 + 0.05 * i};
      }
    } while (!Arrays.stream(points).allMatch(Points::inCube));
    SimpleMatrix errors =
        InversionCases.normal(InversionCases.covariance(emulator, points, 0.01, joint), random);
    List<Observation> observations =
        range(0, points.length)
            .mapToObj(
                i ->
                    new Observation(
                        i,
                        points[i],
                        new int[] {0},
                        new double[] {
                          2 * points[i][0] - points[i][1] + points[i][2] + errors.get(i)
                        }))
            .toList();
    EmulatedInverseProblem emulated =
        EmulatedInverseProblem.of(
            InversionCases.of(prior, observations, joint, 0.01),
            List.of(emulator),
            new Seed(trial),
            Parallel.SERIAL);
    GibbsChain chain = walk(emulated, 40 * (RANKS - 1), trial);
    SimpleMatrix c = truth.covariance();
    double[] parameters = {
      truth.mean().get(0),
      truth.mean().get(1),
      Math.sqrt(c.get(0, 0)),
      Math.sqrt(c.get(1, 1)),
      c.get(0, 1) / Math.sqrt(c.get(0, 0) * c.get(1, 1))
    };
    return IntStream.concat(
            range(0, 5).map(k -> rank(chain.parameters().draws(), draw -> draw[k], parameters[k])),
            IntStream.of(
                rank(
                    chain.cases().draws(),
                    draw -> 2 * draw[0][0] - draw[0][1],
                    2 * points[0][0] - points[0][1])))
        .toArray();
  }

  private static <T> int rank(List<T> draws, ToDoubleFunction<T> quantity, double truth) {
    return (int)
        range(1, RANKS)
            .filter(
                i -> quantity.applyAsDouble(draws.get(i * draws.size() / (RANKS - 1) - 1)) < truth)
            .count();
  }

  private static GibbsChain walk(EmulatedInverseProblem emulated, int sweeps, int seed) {
    return GibbsChain.at(
            emulated,
            emulated.used().stream().map(ObservationRidge::nearest).toArray(double[][]::new),
            100,
            1000)
        .walk(
            emulated, JointWarpProposal.of(emulated), sweeps, new Seed(seed).branch("walk").rng());
  }

  @Test
  void aThinCurvedRidgeWithTwoBranchesMatchesQuadrature() {
    // y = x₁ + 4(x₀ − 0.45)² = 0.7: along the ridge, the density in x₀ is the prior's.
    ToDoubleFunction<double[]> parabola = x -> x[1] + 4 * Math.pow(x[0] - 0.45, 2);
    Emulator emulator =
        InversionCases.emulator(Points.sobol(150, 2, new Seed(1).rng()), parabola, 1e-4);
    EmulatedInverseProblem emulated =
        EmulatedInverseProblem.of(
            InversionCases.of(
                InversionCases.prior(2, 0.2), InversionCases.observations(2, 0.7), false, 1e-3),
            List.of(emulator),
            new Seed(1),
            Parallel.SERIAL);
    double[] sums = new double[3];
    for (double a = 0.0005; a < 1; a += 0.001) {
      double b = 0.7 - 4 * Math.pow(a - 0.45, 2);
      // Student-t with ν − q + 1 = 7 degrees and scale Λ(a + 1)/7a.
      double weight =
          b < 0
              ? 0
              : Math.pow(1 + (Math.pow(a - 0.5, 2) + Math.pow(b - 0.5, 2)) / (0.2 * 1.5), -4.5);
      RowOps.addScaled(sums, weight, new double[] {1, a, b}, 3);
    }

    double[] means = average(emulated, 40_000, false, x -> x[0]);

    assertThat(means[0]).isCloseTo(sums[1] / sums[0], within(0.005));
    assertThat(means[1]).isCloseTo(sums[2] / sums[0], within(0.004));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  @Tag("slow")
  void twoObservationsWithAJointErrorMatchQuadrature(boolean swelling) {
    Emulator emulator =
        InversionCases.emulator(new double[][] {{0.05}, {0.5}, {1}}, x -> 2 * x[0], 1);
    double[] values = {0.55, 0.75};
    EmulatedInverseProblem emulated =
        EmulatedInverseProblem.of(
            InversionCases.of(
                InversionCases.prior(1, 0.2), InversionCases.observations(1, values), true, 0.05),
            List.of(emulator),
            new Seed(1),
            Parallel.SERIAL);
    Function<double[][], double[]> moments =
        x -> new double[] {x[0][0], x[1][0], Math.abs(x[0][0] - x[1][0])};
    double[] sums = new double[3];
    double total = 0;
    for (double a = 0.002; a < 1; a += 0.004) {
      for (double b = 0.001; b < 1; b += 0.004) {
        double[][] x = {{a}, {b}};
        double scatter = 6 * 0.04 + Math.pow(a - b, 2) / 2 + Math.pow((a + b) / 2 - 0.5, 2);
        double weight =
            Math.pow(scatter, -5)
                * Math.exp(InversionCases.logLikelihood(emulator, x, values, 0.05, true));
        RowOps.addScaled(sums, weight, moments.apply(x), 3);
        total += weight;
      }
    }

    double[] means = average(emulated, 150_000, swelling, moments);

    assertThat(means).containsExactly(Vectors.times(1 / total, sums), within(0.003));
  }

  /** With {@code swelling}, most moves are swells, so that a wrong Jacobian would show. */
  private static double[] average(
      EmulatedInverseProblem emulated,
      int sweeps,
      boolean swelling,
      Function<double[][], double[]> quantity) {
    GibbsChain warm = walk(emulated, 0, 1);
    UniformRandomProvider rng = new Seed(2).rng();
    GibbsSweep state = new GibbsSweep(emulated, warm.positions());
    Optional<JointWarpProposal> jointWarp = JointWarpProposal.of(emulated);
    double[] sum = Vectors.times(0, quantity.apply(warm.positions()));
    for (int i = 0; i < sweeps; i++) {
      state.sweep(warm.tunings(), rng);
      for (int k = 0; swelling && k < 6; k++) {
        Optional<JointWarpProposal.Move> move =
            jointWarp.orElseThrow().propose(state.positions(), warm.tunings(), rng);
        state = move.isPresent() ? state.after(move.get(), rng) : state;
      }
      sum = Vectors.plus(sum, 1.0 / sweeps, quantity.apply(state.positions()));
    }
    return sum;
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theUpdatedLikelihoodEqualsAFreshFactorisation(boolean joint) {
    double[][] runs = Cases.points(9, 3, 2);
    List<Emulator> emulators =
        List.of(
            InversionCases.emulator(runs, Cases::wave, 1),
            InversionCases.emulator(runs, x -> x[0] * x[2], 0.1));
    double[] noise = {0.01, 0.02};
    List<Observation> observations = new ArrayList<>();
    for (double[] x : Cases.points(12, 3, 3)) { // A third lack one output, and a third the other.
      int[] has = new int[][] {{0, 1}, {0}, {1}}[observations.size() % 3];
      double[] both = {Cases.wave(x), x[0] * x[2]};
      observations.add(
          new Observation(1, x, has, Arrays.stream(has).mapToDouble(j -> both[j]).toArray()));
    }
    InversionProblem problem =
        InversionCases.of(InversionCases.prior(2, 0.2), observations, joint, noise);
    EmulatedInverseProblem emulated =
        EmulatedInverseProblem.of(problem, emulators, new Seed(1), Parallel.SERIAL);
    GibbsChain warm = walk(emulated, 0, 1);
    GibbsSweep state = new GibbsSweep(emulated, warm.positions());
    UniformRandomProvider rng = new Seed(2).rng();

    range(0, 200).forEach(i -> state.sweep(warm.tunings(), rng));

    double fresh = 0;
    for (int j = 0; j < 2; j++) {
      int output = j;
      int[] rows =
          range(0, 12)
              .filter(i -> Arrays.binarySearch(observations.get(i).outputs(), output) >= 0)
              .toArray();
      fresh +=
          InversionCases.logLikelihood(
              emulators.get(j),
              Arrays.stream(rows)
                  .mapToObj(i -> problem.point(observations.get(i), state.positions()[i]))
                  .toArray(double[][]::new),
              Arrays.stream(rows)
                  .mapToDouble(
                      i ->
                          observations.get(i)
                              .values()[Arrays.binarySearch(observations.get(i).outputs(), output)])
                  .toArray(),
              noise[j],
              joint);
    }
    assertThat(state.positions()[0]).isNotEqualTo(warm.positions()[0]);
    assertThat(state.logLikelihood()).isCloseTo(fresh, within(1e-6));
  }

  @Test
  void aFirstRoundIsNotCalledConvergedAndMoreRoundsKeepItsDraws() {
    Emulator emulator = InversionCases.emulator(Cases.points(12, 1, 1), x -> x[0], 1e-6);
    Snapshot snapshot = InversionCases.snapshot(emulator);
    InversionProblem problem =
        InversionCases.of(
            InversionCases.prior(1, 0.1),
            InversionCases.observations(1, 0.4, 0.5, 0.7),
            true,
            0.01);
    IncrementalTask<Snapshot, Answer> chain =
        GibbsSampler.of(problem, new SamplingSettings(2000, 0), snapshot, List.of(), new Seed(1))
            .settle(Parallel.SERIAL);

    InversionAnswer first = (InversionAnswer) chain.result(Parallel.SERIAL);
    InversionAnswer second =
        (InversionAnswer) chain.carriedTo(snapshot).settle(Parallel.SERIAL).result(Parallel.SERIAL);

    assertThat(first.converged() || first.finished()).isFalse();
    assertThat(second.ess()).isGreaterThan(first.ess());
    assertThat(Arrays.asList(second.draws()[0])).contains(first.draws()[0][100]);
  }
}
