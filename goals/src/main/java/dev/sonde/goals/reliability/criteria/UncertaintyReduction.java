package dev.sonde.goals.reliability.criteria;

import dev.sonde.goals.reliability.answer.ReliabilityAnswer;
import dev.sonde.goals.reliability.problem.ReliabilityProblem;
import dev.sonde.model.acquisition.AcquisitionContext;
import dev.sonde.model.acquisition.AcquisitionOptimiser;
import dev.sonde.model.acquisition.Criterion;
import dev.sonde.model.acquisition.GreedyBatch;
import dev.sonde.model.acquisition.LookaheadScore;
import dev.sonde.model.acquisition.OneStepLookahead;
import dev.sonde.model.acquisition.PendingCovariance;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.probability.EventChances;
import dev.sonde.model.probability.OutputEvent;
import dev.sonde.model.space.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;

/**
 * Stepwise uncertainty reduction (Bect et al., 2012): the run that is expected to remove most of ∫
 * π(1 − π) over the inputs' law, where π is the chance of failure. The integral bounds the doubt
 * about the probability. Some runs go to {@link FailureSearch} instead.
 */
public record UncertaintyReduction(ReliabilityProblem problem) implements Criterion {
  private static final int MEMBERS = 6;
  private static final int CANDIDATES = 160;

  /** One run in so many looks for failure that the emulators do not suspect. */
  private static final int RUNS_PER_SEARCH = 4;

  /** Of Gauss and Legendre, on [0, 1]; each has the weight ½. */
  private static final double[] NODES = {0.5 - Math.sqrt(1.0 / 12), 0.5 + Math.sqrt(1.0 / 12)};

  @Override
  public String name() {
    return "failure";
  }

  @Override
  public boolean choosesLevel() {
    return true;
  }

  @Override
  public double[] propose(AcquisitionContext context, UniformRandomProvider rng) {
    Optional<ReliabilityAnswer> answer =
        context.snapshot().answer().map(ReliabilityAnswer.class::cast);
    if (answer.isEmpty()
        || answer.get().sites().length == 0
        || context.visited().length % RUNS_PER_SEARCH == 0) {
      return new FailureSearch(problem, answer).propose(context, rng);
    }
    double[][] candidates = answer.get().sites().clone();
    ArraySampler.shuffle(rng, candidates);
    return new AcquisitionOptimiser(
            context,
            gains(context, answer.get().sites(), answer.get().siteWeights(), rng.nextDouble()))
        .forItsCost(Arrays.copyOf(candidates, Math.min(CANDIDATES, candidates.length)), rng);
  }

  @Override
  public List<double[]> proposeBatch(
      AcquisitionContext context, int count, UniformRandomProvider rng) {
    Optional<ReliabilityAnswer> answer =
        context.snapshot().answer().map(ReliabilityAnswer.class::cast);
    boolean sited = answer.filter(own -> own.sites().length > 0).isPresent();
    int searches = sited ? (count + rng.nextInt(RUNS_PER_SEARCH)) / RUNS_PER_SEARCH : count;
    List<double[]> batch =
        new ArrayList<>(new FailureSearch(problem, answer).proposeBatch(context, searches, rng));
    if (sited) {
      AcquisitionContext after = context.after(batch.toArray(double[][]::new));
      double[][] sites = answer.get().sites();
      batch.addAll(
          GreedyBatch.of(
              after,
              gains(after, sites, answer.get().siteWeights(), rng.nextDouble()),
              GreedyBatch.around(sites, count, rng),
              count - batch.size(),
              true));
    }
    return batch;
  }

  /** An output's gain at a site counts by the chance that the others leave failure to it. */
  LookaheadScore gains(
      AcquisitionContext context, double[][] sites, double[] weights, double offset) {
    OutputEvent failure = problem.failure(context.snapshot());
    EventChances chances = EventChances.at(failure, sites, Parallel.SERIAL);
    double[] successes = context.successProbabilities(sites);
    double[][] pending = context.pendingPoints();
    List<Term> terms = new ArrayList<>();
    for (int j = 0; j < failure.intervals().size(); j++) {
      int output = j;
      int[] open =
          IntStream.range(0, sites.length)
              .filter(i -> Double.isFinite(chances.distance(output, i)))
              .toArray();
      if (open.length > 0) {
        PendingCovariance error =
            PendingCovariance.of(failure.intervals().get(j).emulator(), MEMBERS, offset);
        double[][] own = Points.pick(sites, open);
        terms.add(
            new Term(
                error.at(own),
                new OneStepLookahead(error.after(pending), own),
                Arrays.stream(open).mapToDouble(i -> chances.distance(output, i)).toArray(),
                Arrays.stream(open)
                    .mapToDouble(i -> weights[i] * successes[i] * chances.decidedBy(output, i))
                    .toArray()));
      }
    }
    return new LookaheadScore(
        terms.stream().map(Term::lookahead).toList(),
        variances ->
            effect ->
                IntStream.range(0, terms.size())
                    .mapToDouble(t -> terms.get(t).gain(variances[t], effect.shifts()[t]))
                    .sum());
  }

  /**
   * One output, at the sites where it may decide failure. {@code now} is without the runs in
   * flight.
   */
  private record Term(
      PendingCovariance.Sites now,
      OneStepLookahead lookahead,
      double[] distances,
      double[] weights) {
    double gain(double[] variances, double[] shifts) {
      double sum = 0;
      for (int i = 0; i < distances.length; i++) {
        double variance = now.variances()[i] + now.noises()[i];
        double known = (now.variances()[i] - variances[i]) / variance;
        double gain =
            UncertaintyReduction.gain(
                distances[i], known, known + shifts[i] * shifts[i] / variance);
        sum += gain > 0 ? weights[i] * gain : 0;
      }
      return sum;
    }
  }

  /**
   * The fall in E π(1 − π) at a site that is z sds from the limit, as the share of its variance
   * that is explained rises. By Plackett's identity it is ∫ exp(−z² / (1 + sin θ)) dθ / 2π, between
   * the arcsines of the two shares.
   */
  static double gain(double z, double before, double after) {
    double from = Math.asin(Math.max(0, Math.min(1, before)));
    double width = Math.asin(Math.min(1, after)) - from;
    double sum = 0;
    for (double node : NODES) {
      sum += Math.exp(-z * z / (1 + Math.sin(from + node * width)));
    }
    return sum / NODES.length * width / (2 * Math.PI);
  }
}
