package dev.sonde.goals.reliability.criteria;

import dev.sonde.goals.reliability.answer.ReliabilityAnswer;
import dev.sonde.goals.reliability.problem.ReliabilityProblem;
import dev.sonde.model.acquisition.AcquisitionContext;
import dev.sonde.model.acquisition.AcquisitionOptimiser;
import dev.sonde.model.acquisition.FarthestPoints;
import dev.sonde.model.acquisition.GreedyBatch;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.probability.EventChances;
import dev.sonde.model.space.NormalScores;
import dev.sonde.model.space.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Looks for a failure region that the emulators do not suspect, and so cannot score. It takes the
 * point that is farthest from every run, among those that seem safe and are a little rarer than the
 * failures found so far: a region that would matter must reach in that far.
 */
record FailureSearch(ReliabilityProblem problem, Optional<ReliabilityAnswer> answer) {
  private static final int CANDIDATES = 512;

  /**
   * How far beyond the reliability index it looks, in normal scores; and the least and the most.
   */
  private static final double BEYOND = 1;

  private static final double NEAREST = 3;
  private static final double FARTHEST = 7;

  double[] propose(AcquisitionContext context, UniformRandomProvider rng) {
    return confirmation(context).orElseGet(() -> farthest(context, rng));
  }

  /**
   * Until a run has gone beyond the limits, the emulators' word that one would is put to the test.
   */
  private Optional<double[]> confirmation(AcquisitionContext context) {
    EventChances pending =
        EventChances.at(problem.failure(context.snapshot()), context.inFlight(), Parallel.SERIAL);
    if (IntStream.range(0, context.inFlight().length).anyMatch(i -> pending.at(i) > 0.5)) {
      return Optional.empty();
    }
    double[][] visited = context.visited();
    return answer.stream()
        .flatMap(own -> Arrays.stream(own.likelyFailures()))
        .filter(
            point ->
                Points.isNew(point, visited)
                    && context.successProbabilities(new double[][] {point})[0] > 0.5)
        .findFirst();
  }

  /** At most so many. */
  List<double[]> proposeBatch(AcquisitionContext context, int count, UniformRandomProvider rng) {
    if (count == 0) {
      return List.of();
    }
    List<double[]> batch = new ArrayList<>(confirmation(context).stream().toList());
    double[][] candidates =
        context
            .space()
            .snapped(candidates(Math.max(CANDIDATES, GreedyBatch.candidates(count)), rng));
    double[] worths = worths(context, candidates);
    double[] successes = context.successProbabilities(candidates);
    Arrays.setAll(
        worths, c -> worths[c] * Math.pow(successes[c], AcquisitionOptimiser.SUCCESS_EXPONENT));
    int[] picked =
        FarthestPoints.of(
            scores(candidates),
            scores(context.visitedPlaces()),
            Points::gap,
            (c, gap) -> gap * worths[c],
            count - batch.size());
    batch.addAll(List.of(Points.pick(candidates, picked)));
    return batch;
  }

  private double[] farthest(AcquisitionContext context, UniformRandomProvider rng) {
    double[][] runs = scores(context.visitedPlaces());
    return new AcquisitionOptimiser(
            context,
            points -> {
              double[] worths = worths(context, points);
              double[][] scores = scores(points);
              Arrays.setAll(worths, i -> Points.gap(scores[i], runs) * worths[i]);
              return worths;
            })
        .among(candidates(CANDIDATES, rng), anywhere -> true);
  }

  private double[][] scores(double[][] points) {
    return Arrays.stream(points).map(problem.law()::scores).toArray(double[][]::new);
  }

  /** What a gap counts for: little where failure is suspected already. */
  private double[] worths(AcquisitionContext context, double[][] points) {
    EventChances chances =
        EventChances.at(problem.failure(context.snapshot()), points, Parallel.SERIAL);
    return IntStream.range(0, points.length).mapToDouble(i -> 1.1 - chances.at(i)).toArray();
  }

  private double[][] candidates(int count, UniformRandomProvider rng) {
    NormalScores law = problem.law();
    double reach =
        answer
            .map(ReliabilityAnswer::estimate)
            .filter(own -> !own.isBound())
            .map(own -> Math.max(NEAREST, Math.min(FARTHEST, own.beta() + BEYOND)))
            .orElse(FARTHEST);
    int[] varied = problem.space().varied();
    double[][] candidates = new double[count][];
    for (int i = 0; i < count; i++) {
      double[] direction = new double[law.dimension()];
      double[] normal = Vectors.normal(varied.length, rng);
      // With many inputs a random direction moves none far, so half of them move only one or two.
      for (int m = 0; m < (i % 2 == 0 ? varied.length : Math.min(2, varied.length)); m++) {
        direction[varied[i % 2 == 0 ? m : rng.nextInt(varied.length)]] = normal[m];
      }
      double radius = reach * Math.pow(rng.nextDouble(), 0.5 / varied.length);
      candidates[i] =
          law.point(Vectors.times(radius / Math.sqrt(Vectors.square(direction)), direction));
    }
    return candidates;
  }
}
