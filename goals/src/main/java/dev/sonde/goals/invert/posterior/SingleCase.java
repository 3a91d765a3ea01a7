package dev.sonde.goals.invert.posterior;

import dev.sonde.goals.invert.problem.InversionProblem;
import dev.sonde.goals.invert.problem.Observation;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.PredictiveMoments;
import dev.sonde.model.optimisation.DifferentialEvolution;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;

/**
 * Notices observations that one fixed value of the unobserved inputs explains, such as the times of
 * one series.
 */
public final class SingleCase {
  private static final int STARTS = 200;
  private static final int MOST_OBSERVATIONS = 100;
  private static final double SIGNIFICANCE = 0.01;

  /**
   * The emulator's error counts up to this many noise sds; a greater one would hide that the cases
   * differ.
   */
  private static final double MOST_ERROR = 3;

  private SingleCase() {}

  /**
   * {@code cases} are draws of the observations' unobserved inputs, from which the search for that
   * value starts.
   */
  public static Optional<String> warning(
      InversionProblem problem, List<Emulator> emulators, List<double[][]> cases, Seed seed) {
    List<Observation> observations =
        Arrays.stream(Points.scattered(problem.observations().size(), MOST_OBSERVATIONS))
            .mapToObj(problem.observations()::get)
            .toList();
    double[][] starts =
        Points.thinned(cases.stream().flatMap(Arrays::stream).toArray(double[][]::new), STARTS);
    if (starts.length == 0) {
      return Optional.empty();
    }
    List<Emulator> quick = emulators.stream().map(emulator -> emulator.thinned(2, 0.5)).toList();
    int count = observations.stream().mapToInt(observation -> observation.values().length).sum();
    double enough = ChiSquaredDistribution.of(count).inverseSurvivalProbability(SIGNIFICANCE);
    Function<double[][], double[]> misfits =
        points ->
            Arrays.stream(points)
                .mapToDouble(x -> chiSquare(problem, quick, observations, x))
                .toArray();
    return new DifferentialEvolution(misfits)
                .from(
                    DifferentialEvolution.fittest(starts, misfits.apply(starts)),
                    enough,
                    seed.rng())
                .score()
            > enough
        ? Optional.empty()
        : Optional.of(
            "One fixed value of the unobserved inputs explains all the observations, so they look like a single case, such as one series. This answer takes each row for another case, and is then too wide; for fixed parameters, use the goal calibrate.");
  }

  private static double chiSquare(
      InversionProblem problem,
      List<Emulator> emulators,
      List<Observation> observations,
      double[] x) {
    double[][] points =
        observations.stream()
            .map(observation -> problem.point(observation, x))
            .toArray(double[][]::new);
    Map<Integer, PredictiveMoments> byOutput = new HashMap<>();
    double sum = 0;
    for (int i = 0; i < points.length; i++) {
      Observation observation = observations.get(i);
      for (int o = 0; o < observation.values().length; o++) {
        int output = observation.outputs()[o];
        PredictiveMoments moments =
            byOutput.computeIfAbsent(output, j -> PredictiveMoments.of(emulators.get(j), points));
        double noise = problem.noise()[output];
        sum +=
            Math.pow(
                (observation.values()[o] - moments.means()[i])
                    / Math.hypot(noise, Math.min(MOST_ERROR * noise, moments.sds()[i])),
                2);
      }
    }
    return sum;
  }
}
