package dev.sonde.model.inversion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/** The positions of all the observations in use, and the Gibbs sweep over them. Mutable. */
final class Sweeper {
  private final Atlas atlas;
  private final Residuals residuals;
  private final Residuals.Trial[] trials;
  private double logLikelihood;

  Sweeper(Atlas atlas, double[][] positions) {
    this.atlas = atlas;
    residuals = new Residuals(atlas);
    trials = new Residuals.Trial[positions.length];
    for (int i = 0; i < trials.length; i++) {
      Residuals.Given given = residuals.given(atlas.used().get(i).gauge());
      trials[i] = given.at(positions[i]);
      given.join(trials[i]);
      logLikelihood += trials[i].logDensity();
    }
  }

  List<Visit.Outcome> sweep(List<Visit.Tuning> tunings, UniformRandomProvider rng) {
    List<Visit.Outcome> outcomes = new ArrayList<>();
    NormalInverseWishart belief = belief();
    for (int i = 0; i < trials.length; i++) {
      Residuals.Given given = residuals.leave(atlas.used().get(i).gauge());
      Residuals.Trial before = given.at(trials[i].x(), trials[i].readings());
      belief = belief.with(before.x(), -1);
      outcomes.add(new Visit(given, belief, before, tunings.get(i), rng).move());
      trials[i] = outcomes.get(i).trial();
      given.join(trials[i]);
      belief = belief.with(trials[i].x());
      logLikelihood += trials[i].logDensity() - before.logDensity();
    }
    return outcomes;
  }

  /** This or, by the Metropolis–Hastings rule, the one after the move. */
  Sweeper after(Swell.Move move, UniformRandomProvider rng) {
    Sweeper other = new Sweeper(atlas, move.positions());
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
