package dev.sonde.goals.optimise.answer;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.sonde.goals.optimise.criteria.ImprovementScores;
import dev.sonde.goals.optimise.criteria.LogScore;
import dev.sonde.goals.optimise.criteria.MixedInputClimb;
import dev.sonde.goals.optimise.criteria.MultistartSearch;
import dev.sonde.goals.optimise.problem.JudgedRun;
import dev.sonde.goals.optimise.problem.OptimisationProblem;
import dev.sonde.goals.optimise.problem.ParetoFront;
import dev.sonde.goals.optimise.problem.RankedRuns;
import dev.sonde.goals.optimise.problem.ReferenceCorner;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.sensitivity.EmulatedResponse;
import dev.sonde.model.space.Points;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * How much better than the best run the true optimum is, by the emulators: in the objective's unit,
 * or with several objectives as a share of the hypervolume so far.
 *
 * @param upper it is below this with a chance of 95%; rounded up to one digit
 */
public record RemainingGain(
    @JsonProperty("mean") double mean, @JsonProperty("upper") double upper) {
  private static final int BEST_POINTS = 32;
  private static final int POINTS = 96;

  /** The other points are spread over this many of the most promising. */
  private static final int PROMISING = 300;

  private static final int REALISATIONS = 100;

  /**
   * From joint realisations of the emulators where a run is expected to gain most; and for a front,
   * from their means between those points.
   */
  static RemainingGain of(
      OptimisationProblem problem,
      Snapshot snapshot,
      RankedRuns runs,
      Seed seed,
      Parallel parallel) {
    double[][] points = promising(problem, snapshot, runs, seed);

    List<double[]> realised = new ArrayList<>();
    for (Emulator emulator : problem.emulators(snapshot)) {
      realised.add(
          EmulatedResponse.of(emulator)
              .realisations(
                  Collections.nCopies(REALISATIONS, points), seed.branch(realised.size()), parallel)
              .values(0, 1)[0]);
    }
    double[] chances = snapshot.successProbabilities(points);
    UniformRandomProvider rng = seed.branch("success").rng();
    double[][] front = runs.losses(problem);
    double[] reference = ReferenceCorner.of(problem, snapshot, runs);
    double unit = problem.hasOneObjective() ? 1 : ParetoFront.hypervolume(front, reference);
    double between = 0;
    if (!problem.hasOneObjective()) {
      EmulatedFront means = new EmulatedFront(problem, problem.emulators(snapshot));
      double[][] starts =
          Points.join(points, runs.front().stream().map(JudgedRun::point).toArray(double[][]::new));
      between =
          ParetoFront.gain(
              Points.join(front, means.lossesAt(points)), means.from(starts, rng), reference);
    }
    double[] gains = new double[REALISATIONS];
    for (int r = 0; r < REALISATIONS; r++) {
      int offset = r * points.length;
      double[][] feasible =
          IntStream.range(0, points.length)
              .filter(i -> rng.nextDouble() < chances[i])
              .mapToObj(i -> realised.stream().mapToDouble(own -> own[offset + i]).toArray())
              .filter(problem::admits)
              .map(problem::losses)
              .toArray(double[][]::new);
      gains[r] = (between + ParetoFront.gain(front, feasible, reference)) / unit;
    }
    Arrays.sort(gains);
    double mean = Arrays.stream(gains).average().orElseThrow();
    double upper = Math.max(mean, gains[(int) (0.95 * REALISATIONS)]);
    return new RemainingGain(
        mean,
        Double.isFinite(upper)
            ? BigDecimal.valueOf(upper).round(new MathContext(1, RoundingMode.UP)).doubleValue()
            : upper);
  }

  private static double[][] promising(
      OptimisationProblem problem, Snapshot snapshot, RankedRuns runs, Seed seed) {
    LogScore score = new ImprovementScores(problem, snapshot, runs).now(ImprovementScores.FEW, 1);
    double[][] ranked =
        new MultistartSearch(problem, runs, RunResults.points(snapshot.results().all()))
            .peaks(score, score, any -> true, seed.rng()).stream()
                .map(MixedInputClimb.Peak::point)
                .limit(PROMISING)
                .toArray(double[][]::new);
    return Points.pick(
        ranked,
        IntStream.concat(
                IntStream.range(0, Math.min(BEST_POINTS, ranked.length)),
                Arrays.stream(Points.farthestFirst(ranked, POINTS)))
            .distinct()
            .limit(POINTS)
            .toArray());
  }
}
