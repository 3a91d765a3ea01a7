package dev.sonde.goals.match.criteria;

import dev.sonde.goals.match.implausibility.Implausibility;
import dev.sonde.goals.match.nroy.MatchAnswer;
import dev.sonde.goals.match.problem.MatchProblem;
import dev.sonde.model.acquisition.AcquisitionContext;
import dev.sonde.model.acquisition.AcquisitionOptimiser;
import dev.sonde.model.acquisition.Criterion;
import dev.sonde.model.acquisition.GreedyBatch;
import dev.sonde.model.acquisition.LookaheadScore;
import dev.sonde.model.acquisition.OneStepLookahead;
import dev.sonde.model.acquisition.PendingCovariance;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.linalg.RowOps;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.PermutationSampler;

/**
 * The run that is expected to move the most inputs into or out of the NROY space. A run explains a
 * share ρ of the doubt at a site, so the site's mean will move by a normal amount of that variance,
 * and the rest stays in its implausibility. The sites lie in the space and just outside it.
 */
public record NroyCriterion(MatchProblem problem) implements Criterion {
  private static final int SITES = 256;
  private static final int CANDIDATES = 128;
  private static final int MOST_TARGETS = 4;
  private static final int MEMBERS = 4;

  /**
   * Emulator errors are taken to be this much larger, so that inputs that are only just ruled out
   * are still tried.
   */
  private static final double SD_INFLATION = 1.5;

  /**
   * They are inflated further if they hold less than this share of the variance, or hardly a site
   * could change sides.
   */
  private static final double LEAST_DOUBT = 0.1;

  /** {@code before} is the variance at each site without the runs in flight. */
  private record TargetLookahead(int target, double[] before, OneStepLookahead lookahead) {}

  @Override
  public String name() {
    return "nroy";
  }

  @Override
  public boolean choosesLevel() {
    return true;
  }

  @Override
  public boolean canPropose(Snapshot snapshot) {
    return snapshot
        .answer()
        .map(MatchAnswer.class::cast)
        .filter(
            answer -> !answer.targets().stream().allMatch(MatchAnswer.TargetDiagnostics::setAside))
        .isPresent();
  }

  @Override
  public double[] propose(AcquisitionContext context, UniformRandomProvider rng) {
    double[][] sites = sites(context);
    int[] order = PermutationSampler.natural(sites.length);
    PermutationSampler.shuffle(rng, order);
    return new AcquisitionOptimiser(context, gains(context, sites))
        .forItsCost(
            Points.pick(sites, Arrays.copyOf(order, Math.min(CANDIDATES, order.length))), rng);
  }

  @Override
  public List<double[]> proposeBatch(
      AcquisitionContext context, int count, UniformRandomProvider rng) {
    double[][] sites = sites(context);
    return GreedyBatch.of(
        context, gains(context, sites), GreedyBatch.around(sites, count, rng), count, true);
  }

  private static MatchAnswer answer(AcquisitionContext context) {
    return (MatchAnswer) context.snapshot().answer().orElseThrow();
  }

  private static double[][] sites(AcquisitionContext context) {
    MatchAnswer answer = answer(context);
    return Points.join(
        Points.thinned(answer.points(), SITES), answer.frontier().toArray(double[][]::new));
  }

  private LookaheadScore gains(AcquisitionContext context, double[][] sites) {
    return gains(
        context, answer(context).implausibility(problem, context.snapshot(), MEMBERS), sites);
  }

  /** The expected count of sites that change sides, for a run at each candidate. */
  public LookaheadScore gains(
      AcquisitionContext context, Implausibility implausibility, double[][] sites) {
    List<Implausibility.ByTarget> perPoint = implausibility.byTarget(sites);
    double[] doubts = new double[problem.targets().size()];
    perPoint.forEach(
        byTarget -> RowOps.addScaled(doubts, 1.0 / sites.length, byTarget.doubts(), doubts.length));
    double inflation =
        Math.max(
            SD_INFLATION * SD_INFLATION,
            LEAST_DOUBT / Math.max(1e-12, Arrays.stream(doubts).max().orElseThrow()));
    // Where nothing is left, the least implausible sites take the place of the space.
    double cutoff =
        Math.max(
            problem.cutoff(),
            perPoint.stream()
                .mapToDouble(byTarget -> problem.decisive(byTarget.implausibilities()))
                .sorted()
                .skip(sites.length / 8)
                .findFirst()
                .orElseThrow());
    double[][] pendingPoints = context.pendingPoints();
    List<TargetLookahead> lookaheads =
        IntStream.range(0, doubts.length)
            .boxed()
            .filter(t -> implausibility.measure(t).isPresent())
            .sorted(Comparator.comparingDouble(t -> -doubts[t]))
            .limit(MOST_TARGETS)
            .map(
                t -> {
                  PendingCovariance now =
                      PendingCovariance.of(
                          implausibility.measure(t).orElseThrow().leading(), MEMBERS, 0.5);
                  return new TargetLookahead(
                      t,
                      now.at(sites).variances(),
                      new OneStepLookahead(now.after(pendingPoints), sites));
                })
            .toList();
    double[] chances = context.successProbabilities(sites);
    double[][] missing = new double[sites.length][doubts.length];
    for (int i = 0; i < sites.length; i++) {
      Implausibility.ByTarget byTarget = perPoint.get(i);
      Arrays.setAll(missing[i], t -> chanceOfMissing(byTarget, t, inflation, 0, cutoff));
    }
    double[] passing = Arrays.stream(missing).mapToDouble(problem::chanceOfPassing).toArray();
    ToDoubleBiFunction<double[][], double[][]> changes =
        (variances, shifts) -> {
          double sum = 0;
          for (int i = 0; i < sites.length; i++) {
            double[] after = missing[i].clone();
            for (int s = 0; s < lookaheads.size(); s++) {
              TargetLookahead own = lookaheads.get(s);
              double share = 1 - (variances[s][i] - shifts[s][i] * shifts[s][i]) / own.before[i];
              after[own.target] =
                  chanceOfMissing(
                      perPoint.get(i),
                      own.target,
                      inflation,
                      share > 0 ? Math.min(1, share) : 0,
                      cutoff);
            }
            sum += chances[i] * Math.abs(problem.chanceOfPassing(after) - passing[i]);
          }
          return sum;
        };
    return new LookaheadScore(
        lookaheads.stream().map(TargetLookahead::lookahead).toList(),
        variances -> {
          // What the runs in flight bring counts for no candidate.
          double inFlight =
              changes.applyAsDouble(variances, new double[variances.length][sites.length]);
          return effect ->
              Math.max(0, changes.applyAsDouble(variances, effect.shifts()) - inFlight);
        });
  }

  /**
   * The probability that the target is missed once this share of the doubt is explained. Distances
   * are in the present standard deviation, so the mean misses by the implausibility.
   */
  private double chanceOfMissing(
      Implausibility.ByTarget byTarget,
      int target,
      double inflation,
      double explained,
      double cutoff) {
    double doubt = byTarget.doubts()[target];
    double miss = byTarget.implausibilities()[target];
    double allowed = cutoff * Math.sqrt(1 - doubt + inflation * doubt * (1 - explained));
    double sd = Math.sqrt(inflation * doubt * explained);
    if (!(sd > 0)) {
      return miss > allowed ? 1 : 0;
    }
    return beyond((allowed - miss) / sd)
        + (problem.targets().get(target).isOneSided() ? 0 : beyond((allowed + miss) / sd));
  }

  /** The normal tail, to 0.01. */
  private static double beyond(double z) {
    return z > 8 ? 0 : 1 / (1 + Math.exp(1.702 * z));
  }
}
