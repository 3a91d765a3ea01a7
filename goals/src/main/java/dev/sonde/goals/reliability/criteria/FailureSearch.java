package dev.sonde.goals.reliability.criteria;

import dev.sonde.goals.reliability.answer.ReliabilityAnswer;
import dev.sonde.goals.reliability.problem.ReliabilityProblem;
import dev.sonde.model.acquisition.AcquisitionContext;
import dev.sonde.model.acquisition.AcquisitionOptimiser;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.probability.EventChances;
import dev.sonde.model.probability.OutputEvent;
import dev.sonde.model.space.NormalScores;
import dev.sonde.model.space.Points;
import java.util.Arrays;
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

  private double[] farthest(AcquisitionContext context, UniformRandomProvider rng) {
    NormalScores law = problem.law();
    double reach =
        answer
            .map(ReliabilityAnswer::estimate)
            .filter(own -> !own.isBound())
            .map(own -> Math.max(NEAREST, Math.min(FARTHEST, own.beta() + BEYOND)))
            .orElse(FARTHEST);
    int[] varied = problem.space().varied();
    double[][] candidates = new double[CANDIDATES][];
    for (int i = 0; i < CANDIDATES; i++) {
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
    double[][] runs =
        Arrays.stream(context.visitedPlaces()).map(law::scores).toArray(double[][]::new);
    OutputEvent failure = problem.failure(context.snapshot());
    return new AcquisitionOptimiser(
            context,
            points -> {
              EventChances chances = EventChances.at(failure, points, Parallel.SERIAL);
              return IntStream.range(0, points.length)
                  .mapToDouble(i -> Points.gap(law.scores(points[i]), runs) * (1.1 - chances.at(i)))
                  .toArray();
            })
        .among(candidates, anywhere -> true);
  }
}
