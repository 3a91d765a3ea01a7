package dev.sonde.goals.invert.likelihood;

import dev.sonde.goals.invert.problem.InversionProblem;
import dev.sonde.model.collapsed.CollapsedGp;
import dev.sonde.model.collapsed.MixtureReduction;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * An inversion under one snapshot's emulators.
 *
 * @param all a ridge for each observation
 * @param used the ridges of the observations that some input in range can produce; the others are
 *     set aside
 * @param sweepCost a rough count of the nanoseconds in one Gibbs sweep, by which work is rationed
 *     without a clock
 */
public record EmulatedInverseProblem(
    InversionProblem problem,
    List<ObservationRidge> all,
    List<ObservationRidge> used,
    double sweepCost) {
  private static final int PROBES = 96;
  private static final int STARTS = 16;

  public static EmulatedInverseProblem of(
      InversionProblem problem, List<Emulator> emulators, Seed seed, Parallel parallel) {
    UniformRandomProvider rng = seed.rng();
    int n = problem.observations().size();
    double[][] spread = Points.sobol(PROBES, problem.dimension(), rng);
    // Each mixture is collapsed twice: to match over the box, then where the observations lie.
    List<ObservationLikelihood> rough =
        likelihoods(problem, emulators, Points.sobol(PROBES, problem.space().dimension(), rng));
    double[][] probes = new double[PROBES][];
    Arrays.setAll(
        probes,
        i -> {
          ObservationLikelihood likelihood = rough.get(i * n / PROBES);
          return likelihood.point(likelihood.descend(spread[i]));
        });
    List<ObservationLikelihood> likelihoods = likelihoods(problem, emulators, probes);
    List<ObservationRidge> all =
        parallel.map(
            n,
            row ->
                ObservationRidge.of(
                    row,
                    likelihoods.get(row),
                    Points.sobol(STARTS, problem.dimension(), seed.branch(row).rng())));
    List<ObservationRidge> used = all.stream().filter(ObservationRidge::isInReach).toList();
    return new EmulatedInverseProblem(
        problem, all, used, cost(problem, used, emulators.get(0).data().size()));
  }

  /**
   * A likelihood for each observation, on collapsed processes that match the emulators at these
   * points.
   */
  public static List<ObservationLikelihood> likelihoods(
      InversionProblem problem, List<Emulator> emulators, double[][] probes) {
    Map<Integer, CollapsedGp> processes = new HashMap<>();
    IntFunction<CollapsedGp> byOutput =
        output ->
            processes.computeIfAbsent(
                output, j -> MixtureReduction.of(emulators.get(j), probes, problem.noise()[j]));
    return problem.observations().stream()
        .map(row -> new ObservationLikelihood(problem, row, byOutput))
        .toList();
  }

  /** The positions in use, with the nearest one for each observation that is set aside. */
  public double[][] forEveryRow(double[][] positions) {
    double[][] every = all.stream().map(ObservationRidge::nearest).toArray(double[][]::new);
    IntStream.range(0, positions.length).forEach(i -> every[used.get(i).row()] = positions[i]);
    return every;
  }

  private static double cost(InversionProblem problem, List<ObservationRidge> used, double runs) {
    double others = problem.joint() ? used.size() : 0;
    double cost = 1;
    for (ObservationRidge ridge : used) {
      cost += 2000 + Math.pow(problem.dimension(), 3);
      for (int o = 0; o < ridge.likelihood().outputs().length; o++) {
        double mean =
            ridge.likelihood().process(o).members()
                * (150 + 2 * runs * problem.space().dimension());
        cost += 8 * mean + runs * runs + others * (60 + 2 * runs + 2 * others);
      }
    }
    return cost;
  }
}
