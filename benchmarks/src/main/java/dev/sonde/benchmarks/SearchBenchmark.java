package dev.sonde.benchmarks;

import dev.sonde.config.study.Study;
import dev.sonde.goals.invert.InversionGoal;
import dev.sonde.goals.invert.criteria.PosteriorCriterion;
import dev.sonde.goals.invert.posterior.InversionAnswer;
import dev.sonde.model.acquisition.AcquisitionContext;
import dev.sonde.model.acquisition.AcquisitionOptimiser;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * How high sonde's search climbs the inversion's criteria, beside the simulated annealing of Fu,
 * Couplet and Bousquet: 1,000 steps, cooled by 0.99 each. Annealing is given the best of three step
 * sizes, and a temperature on the scale of the criterion.
 */
final class SearchBenchmark {
  private static final int SEEDS = 10;
  private static final int STEPS = 1000;

  private SearchBenchmark() {}

  static void run() {
    System.out.println(
        "Search beside annealing, on the river with 10 runs: median (least) of "
            + SEEDS
            + " seeds");
    for (String name : List.of("ecd", "wimse")) {
      double[] scores = new double[SEEDS];
      double[] times = new double[SEEDS];
      for (int i = 0; i < SEEDS; i++) {
        Study study =
            InversionCase.RIVER.study(List.of("seed=" + (i + 1), "goal.criterion=" + name));
        InversionGoal goal = (InversionGoal) study.goal();
        Snapshot snapshot = InversionCase.RIVER.onHypercube(study, 10, Parallel.SERIAL);
        Answer answer =
            goal.start(snapshot, Optional.empty(), new Seed(i))
                .settle(Parallel.SERIAL)
                .result(Parallel.SERIAL);
        AcquisitionContext context =
            new AcquisitionContext(study.space(), snapshot, new double[0][], new double[0][]);
        UniformRandomProvider rng = new Seed(i).rng();
        var score =
            ((PosteriorCriterion) goal.criterion()).score(context, (InversionAnswer) answer, rng);
        long started = System.nanoTime();
        double found =
            at(
                score,
                new AcquisitionOptimiser(context, score.of()).around(score.candidates(), rng));
        long searched = System.nanoTime();
        scores[i] =
            found
                / DoubleStream.of(0.05, 0.15, 0.5)
                    .map(step -> anneal(score, step, found, rng))
                    .max()
                    .orElseThrow();
        times[i] = (searched - started) / ((System.nanoTime() - searched) / 3.0);
      }
      System.out.printf(
          "%-6s %.3f (%.3f) of annealing's score, in %.2f of the time of one annealing%n",
          name,
          SampleStatistics.median(scores),
          Arrays.stream(scores).min().orElseThrow(),
          SampleStatistics.median(times));
    }
  }

  private static double anneal(
      PosteriorCriterion.Score score, double step, double scale, UniformRandomProvider rng) {
    var normal = ZigguratSampler.NormalizedGaussian.of(rng);
    double[] point = rng.doubles(score.candidates()[0].length).toArray();
    double value = at(score, point);
    double best = value;
    for (int i = 0; i < STEPS; i++) {
      double[] next =
          Arrays.stream(point)
              .map(u -> Math.max(0, Math.min(1, u + step * normal.sample())))
              .toArray();
      double nextValue = at(score, next);
      if (Math.log(rng.nextDouble()) < (nextValue - value) / (scale * Math.pow(0.99, i))) {
        point = next;
        value = nextValue;
      }
      best = Math.max(best, value);
    }
    return best;
  }

  private static double at(PosteriorCriterion.Score score, double[] point) {
    return score.of().apply(new double[][] {point})[0];
  }
}
