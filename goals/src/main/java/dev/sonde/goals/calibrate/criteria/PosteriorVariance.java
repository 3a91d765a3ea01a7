package dev.sonde.goals.calibrate.criteria;

import dev.sonde.goals.calibrate.likelihood.EmulatedOutput;
import dev.sonde.goals.calibrate.posterior.CalibrationAnswer;
import dev.sonde.goals.calibrate.posterior.ConditionSubset;
import dev.sonde.goals.calibrate.problem.CalibrationProblem;
import dev.sonde.goals.calibrate.problem.MeasuredOutput;
import dev.sonde.model.acquisition.AcquisitionContext;
import dev.sonde.model.acquisition.AcquisitionOptimiser;
import dev.sonde.model.acquisition.Criterion;
import dev.sonde.model.acquisition.GreedyBatch;
import dev.sonde.model.acquisition.LookaheadScore;
import dev.sonde.model.acquisition.OneStepLookahead;
import dev.sonde.model.acquisition.PendingCovariance;
import dev.sonde.model.acquisition.SpaceFilling;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.linalg.Ranking;
import dev.sonde.model.linalg.RowOps;
import dev.sonde.model.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;

/**
 * The run that removes most of the emulators' error at the posterior's draws, under the measured
 * conditions. At each draw the error is E noise variances in all, and a run that removes R of that
 * gains R / (1 + E); so no one draw far from all runs decides. Some runs serve the plausible region
 * instead, lest a mode be lost: all of the first, and then one in three.
 */
public record PosteriorVariance(CalibrationProblem problem) implements Criterion {
  private static final int MOST_EMULATORS = 8;
  private static final int MEMBERS = 3;
  private static final int MOST_SITES = 384;
  private static final int CANDIDATES = 96;
  private static final int RUNS_PER_PLAUSIBLE = 3;

  /**
   * One emulator's error at the draws. {@code weights} turn it into noise variances, by condition.
   */
  private record Term(PendingCovariance error, double[][] sites, double[] weights) {
    /** By draw. */
    double[] weighted(double[] variances) {
      double[] sums = new double[variances.length / weights.length];
      for (int site = 0; site < variances.length; site++) {
        sums[site / weights.length] += weights[site % weights.length] * variances[site];
      }
      return sums;
    }

    double size() {
      return Arrays.stream(weighted(error.at(sites).variances())).map(Math::log1p).sum();
    }
  }

  @Override
  public String name() {
    return "posterior";
  }

  @Override
  public boolean choosesLevel() {
    return true;
  }

  @Override
  public boolean canPropose(Snapshot snapshot) {
    return snapshot.answer().isPresent();
  }

  @Override
  public double[] propose(AcquisitionContext context, UniformRandomProvider rng) {
    int runs = context.visited().length;
    List<Term> terms = terms(context, isEarly(runs) || runs % RUNS_PER_PLAUSIBLE == 0, rng);
    if (terms.isEmpty()) {
      return new SpaceFilling().propose(context, rng);
    }
    double[][] candidates = sites(terms);
    ArraySampler.shuffle(rng, candidates);
    return new AcquisitionOptimiser(context, gains(context, terms))
        .forItsCost(Arrays.copyOf(candidates, Math.min(CANDIDATES, candidates.length)), rng);
  }

  @Override
  public List<double[]> proposeBatch(
      AcquisitionContext context, int count, UniformRandomProvider rng) {
    int plausible =
        isEarly(context.visited().length)
            ? count
            : (count + rng.nextInt(RUNS_PER_PLAUSIBLE)) / RUNS_PER_PLAUSIBLE;
    List<double[]> batch = new ArrayList<>(batch(context, true, plausible, rng));
    batch.addAll(
        batch(context.after(batch.toArray(double[][]::new)), false, count - plausible, rng));
    return batch;
  }

  private List<double[]> batch(
      AcquisitionContext context, boolean wide, int count, UniformRandomProvider rng) {
    List<Term> terms = count == 0 ? List.of() : terms(context, wide, rng);
    return terms.isEmpty()
        ? List.of()
        : GreedyBatch.of(
            context,
            gains(context, terms),
            GreedyBatch.around(sites(terms), count, rng),
            count,
            true);
  }

  private boolean isEarly(int runs) {
    return runs < Snapshot.seasoning(problem.space().varied().length);
  }

  private static double[][] sites(List<Term> terms) {
    return terms.stream().flatMap(term -> Arrays.stream(term.sites)).toArray(double[][]::new);
  }

  private static LookaheadScore gains(AcquisitionContext context, List<Term> terms) {
    double[][] pending = context.pendingPoints();
    return new LookaheadScore(
        terms.stream()
            .map(term -> new OneStepLookahead(term.error.after(pending), term.sites))
            .toList(),
        variances -> {
          double[] worths =
              Arrays.stream(byDraw(terms, t -> variances[t]))
                  .map(error -> 1 / (1 + error))
                  .toArray();
          return effect ->
              Vectors.dot(
                  worths,
                  byDraw(
                      terms,
                      t ->
                          Arrays.stream(effect.shifts()[t]).map(shift -> shift * shift).toArray()));
        });
  }

  /** In noise variances, summed over the terms. */
  private static double[] byDraw(List<Term> terms, IntFunction<double[]> variances) {
    double[] sums = terms.get(0).weighted(variances.apply(0));
    for (int t = 1; t < terms.size(); t++) {
      RowOps.addScaled(sums, 1, terms.get(t).weighted(variances.apply(t)), sums.length);
    }
    return sums;
  }

  /** At draws of the plausible region if {@code wide}, and else of the posterior. */
  private List<Term> terms(AcquisitionContext context, boolean wide, UniformRandomProvider rng) {
    CalibrationAnswer answer = (CalibrationAnswer) context.snapshot().answer().orElseThrow();
    return terms(answer, context.snapshot(), draws(answer, wide, rng), rng.nextDouble());
  }

  private double[][] draws(CalibrationAnswer answer, boolean wide, UniformRandomProvider rng) {
    double[][] all = (wide ? answer.plausible() : answer.positions()).clone();
    ArraySampler.shuffle(rng, all);
    int conditions =
        problem.outputs().stream()
            .mapToInt(output -> ConditionSubset.of(output).conditions().length)
            .max()
            .orElseThrow();
    return Arrays.copyOf(all, Math.min(all.length, MOST_SITES / Math.max(3, conditions)));
  }

  /** Those with the most error. A field may have gained or lost modes since the answer. */
  private List<Term> terms(
      CalibrationAnswer answer, Snapshot snapshot, double[][] draws, double offset) {
    List<Term> terms = new ArrayList<>();
    for (CalibrationAnswer.OutputFit fit : answer.fits()) {
      MeasuredOutput output = problem.outputs().get(fit.output());
      ConditionSubset subset = ConditionSubset.of(output);
      double[][] sites = subset.points(problem, draws);
      List<Emulator> emulators = EmulatedOutput.emulators(output, snapshot);
      for (int k = 0; k < Math.min(emulators.size(), fit.precisions().length); k++) {
        if (!emulators.get(k).data().isConstant()) {
          PendingCovariance error = PendingCovariance.of(emulators.get(k), MEMBERS, offset);
          terms.add(
              new Term(
                  error,
                  sites,
                  Vectors.times(error.unit() * error.unit(), subset.sums(fit.precisions()[k]))));
        }
      }
    }
    return Arrays.stream(
            Ranking.ascending(terms.stream().mapToDouble(term -> -term.size()).toArray()))
        .limit(MOST_EMULATORS)
        .mapToObj(terms::get)
        .toList();
  }
}
