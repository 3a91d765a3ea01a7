package dev.sonde.goals.invert.gibbs;

import dev.sonde.goals.invert.likelihood.EmulatedInverseProblem;
import dev.sonde.goals.invert.likelihood.ResidualLikelihood;
import dev.sonde.goals.invert.problem.NormalInverseWishart;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/** The positions of all the observations in use, and the Gibbs sweep over them. Mutable. */
final class GibbsSweep {
  private final EmulatedInverseProblem atlas;
  private final ResidualLikelihood residuals;
  private final ResidualLikelihood.Trial[] trials;
  private double logLikelihood;

  GibbsSweep(EmulatedInverseProblem atlas, double[][] positions) {
    this.atlas = atlas;
    residuals = new ResidualLikelihood(atlas);
    trials = new ResidualLikelihood.Trial[positions.length];
    for (int i = 0; i < trials.length; i++) {
      ResidualLikelihood.Given given = residuals.given(atlas.used().get(i).gauge());
      trials[i] = given.at(positions[i]);
      given.join(trials[i]);
      logLikelihood += trials[i].logDensity();
    }
  }

  List<LatentUpdate.Outcome> sweep(List<LatentUpdate.Tuning> tunings, UniformRandomProvider rng) {
    List<LatentUpdate.Outcome> outcomes = new ArrayList<>();
    NormalInverseWishart belief = belief();
    for (int i = 0; i < trials.length; i++) {
      ResidualLikelihood.Given given = residuals.leave(atlas.used().get(i).gauge());
      ResidualLikelihood.Trial before = given.at(trials[i].x(), trials[i].readings());
      belief = belief.with(before.x(), -1);
      outcomes.add(new LatentUpdate(given, belief, before, tunings.get(i), rng).move());
      trials[i] = outcomes.get(i).trial();
      given.join(trials[i]);
      belief = belief.with(trials[i].x());
      logLikelihood += trials[i].logDensity() - before.logDensity();
    }
    return outcomes;
  }

  /** This or, by the Metropolis–Hastings rule, the one after the move. */
  GibbsSweep after(JointWarpProposal.Move move, UniformRandomProvider rng) {
    GibbsSweep other = new GibbsSweep(atlas, move.positions());
    return Math.log(rng.nextDouble()) < other.logDensity() - logDensity() + move.logJacobian()
        ? other
        : this;
  }

  /** About the mean and covariance, given the positions. */
  NormalInverseWishart belief() {
    return atlas.problem().prior().withAll(positions(), 1);
  }

  double[][] positions() {
    double[][] positions = new double[trials.length][];
    Arrays.setAll(positions, i -> trials[i].x());
    return positions;
  }

  /** Of all the measurements, up to a constant. */
  double logLikelihood() {
    return logLikelihood;
  }

  private double logDensity() {
    return logLikelihood + belief().logEvidence();
  }
}
