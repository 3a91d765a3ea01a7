package dev.sonde.goals.invert.criteria;

import dev.sonde.goals.invert.posterior.EmulatorErrorInfluence;
import dev.sonde.goals.invert.problem.InversionProblem;
import dev.sonde.model.acquisition.AcquisitionContext;
import dev.sonde.model.acquisition.LookaheadScore;
import dev.sonde.model.acquisition.OneStepLookahead;
import dev.sonde.model.linalg.RowOps;
import dev.sonde.model.mcmc.DrawSummary;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The run that most lowers ∫ MSEᵅ w¹⁻ᵅ, where w is the posterior density of the observations'
 * inputs, mixed over the observations. With α = 1 it is IMSE over the box.
 */
public final class WeightedImse extends PosteriorCriterion {
  public static final double USUAL_ALPHA = 0.5;

  /** Uniform sites for each of the chains' draws; they carry the integral where w is small. */
  private static final double UNIFORM = 0.5;

  private final double alpha;

  public WeightedImse(InversionProblem problem, double alpha) {
    super(problem);
    this.alpha = alpha;
  }

  @Override
  public String name() {
    return "wimse";
  }

  @Override
  LookaheadScore gains(
      EmulatorErrorInfluence influence, AcquisitionContext context, UniformRandomProvider rng) {
    double[][] draws = influence.points();
    double[][] sites =
        Points.join(
            draws, Points.sobol((int) Math.ceil(UNIFORM * draws.length), draws[0].length, rng));
    double[] weights = density(draws, sites);
    double[] chances = context.successProbabilities(sites);
    // The sites are a sample of w + UNIFORM.
    Arrays.setAll(
        weights, s -> chances[s] * Math.pow(weights[s], 1 - alpha) / (weights[s] + UNIFORM));
    double[][] pending = context.pendingPoints();
    List<OneStepLookahead> lookaheads =
        influence.outputs().stream()
            .map(output -> new OneStepLookahead(output.covariance().after(pending), sites))
            .toList();
    // An output's error counts by how far it moves the positions.
    double[] leverages =
        influence.outputs().stream()
            .mapToDouble(output -> Arrays.stream(output.leverages()).average().orElseThrow())
            .toArray();
    return new LookaheadScore(
        lookaheads,
        variances -> {
          double[] errors = new double[sites.length];
          for (int j = 0; j < leverages.length; j++) {
            RowOps.addScaled(errors, leverages[j], variances[j], errors.length);
          }
          double before = integral(errors, weights);
          return effect -> {
            double[] left = errors.clone();
            for (int j = 0; j < leverages.length; j++) {
              double[] shifts = effect.shifts()[j];
              for (int s = 0; s < left.length; s++) {
                left[s] -= leverages[j] * shifts[s] * shifts[s];
              }
            }
            return before - integral(left, weights);
          };
        });
  }

  private double integral(double[] errors, double[] weights) {
    double sum = 0;
    for (int s = 0; s < errors.length; s++) {
      sum += weights[s] * Math.pow(Math.max(0, errors[s]), alpha);
    }
    return sum;
  }

  /** A Gaussian kernel estimate with Scott's bandwidths. */
  private static double[] density(double[][] draws, double[][] sites) {
    int dimension = draws[0].length;
    double[] bandwidths = new double[dimension];
    double volume = draws.length;
    for (int k = 0; k < dimension; k++) {
      int input = k;
      double sd =
          DrawSummary.of("", Arrays.stream(draws).mapToDouble(draw -> draw[input]).toArray()).sd();
      bandwidths[k] = Math.max(0.01, sd * Math.pow(draws.length, -1.0 / (dimension + 4)));
      volume *= Math.sqrt(2 * Math.PI) * bandwidths[k];
    }
    double[] density = new double[sites.length];
    for (int s = 0; s < sites.length; s++) {
      for (double[] draw : draws) {
        double square = 0;
        for (int k = 0; k < dimension; k++) {
          square += Math.pow((sites[s][k] - draw[k]) / bandwidths[k], 2);
        }
        density[s] += Math.exp(-square / 2) / volume;
      }
    }
    return density;
  }
}
