package dev.sonde.goals.match.criteria;

import dev.sonde.goals.match.implausibility.Implausibility;
import dev.sonde.goals.match.nroy.MatchAnswer;
import dev.sonde.goals.match.problem.MatchProblem;
import dev.sonde.model.acquisition.AcquisitionContext;
import dev.sonde.model.acquisition.AcquisitionOptimiser;
import dev.sonde.model.acquisition.Criterion;
import dev.sonde.model.acquisition.OneStepLookahead;
import dev.sonde.model.acquisition.PendingCovariance;
import dev.sonde.model.acquisition.SpaceFilling;
import dev.sonde.model.linalg.RowOps;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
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
  public double[] propose(AcquisitionContext context, UniformRandomProvider rng) {
    Optional<MatchAnswer> found = context.snapshot().answer().map(MatchAnswer.class::cast);
    if (found.isEmpty()
        || found.get().targets().stream().allMatch(MatchAnswer.TargetDiagnostics::setAside)) {
      return new SpaceFilling().propose(context, rng);
    }
    MatchAnswer answer = found.get();
    Implausibility implausibility = answer.implausibility(problem, context.snapshot(), MEMBERS);
    double[][] sites =
        Points.join(
            Points.thinned(answer.points(), SITES), answer.frontier().toArray(double[][]::new));
    int[] order = PermutationSampler.natural(sites.length);
    PermutationSampler.shuffle(rng, order);
    return new AcquisitionOptimiser(context, gains(context, implausibility, sites))
        .forItsCost(
            Points.pick(sites, Arrays.copyOf(order, Math.min(CANDIDATES, order.length))), rng);
  }

  /** The expected count of sites that change sides, for a run at each candidate. */
  public Function<double[][], double[]> gains(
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
    Function<List<double[][]>, double[]> changes =
        shares -> {
          double[] gains = new double[shares.get(0).length];
          for (int i = 0; i < sites.length; i++) {
            Implausibility.ByTarget byTarget = perPoint.get(i);
            double[] missing = new double[doubts.length];
            Arrays.setAll(missing, t -> chanceOfMissing(byTarget, t, inflation, 0, cutoff));
            double before = problem.chanceOfPassing(missing);
            for (int c = 0; c < gains.length; c++) {
              for (int s = 0; s < lookaheads.size(); s++) {
                int t = lookaheads.get(s).target;
                missing[t] = chanceOfMissing(byTarget, t, inflation, shares.get(s)[c][i], cutoff);
              }
              gains[c] += chances[i] * Math.abs(problem.chanceOfPassing(missing) - before);
            }
          }
          return gains;
        };
    if (lookaheads.isEmpty()) {
      return candidates -> new double[candidates.length];
    }
    // A repeat is weighed against a new point by the ratio of their gains, so what the runs in
    // flight bring must count for neither.
    double inFlight =
        context.stochastic()
            ? changes
                .apply(
                    lookaheads.stream()
                        .map(target -> explained(target, new double[1][sites.length]))
                        .toList())[0]
            : 0;
    return candidates ->
        Arrays.stream(
                changes.apply(
                    lookaheads.stream()
                        .map(target -> explained(target, target.lookahead.at(candidates).shifts()))
                        .toList()))
            .map(gain -> Math.max(0, gain - inFlight))
            .toArray();
  }

  /**
   * ρ of the runs in flight and a candidate together: a row per candidate, a column per site, as
   * the look-ahead's shifts have.
   */
  private static double[][] explained(TargetLookahead target, double[][] shifts) {
    double[] variances = target.lookahead.variances();
    double[][] shares = new double[shifts.length][variances.length];
    for (int c = 0; c < shifts.length; c++) {
      for (int i = 0; i < variances.length; i++) {
        double share = 1 - (variances[i] - shifts[c][i] * shifts[c][i]) / target.before[i];
        shares[c][i] = share > 0 ? Math.min(1, share) : 0;
      }
    }
    return shares;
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
