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
  private final EmulatedInverseProblem emulated;
  private final ResidualLikelihood residuals;
  private final ResidualLikelihood.Evaluation[] evaluations;
  private double logLikelihood;

  GibbsSweep(EmulatedInverseProblem emulated, double[][] positions) {
    this.emulated = emulated;
    residuals = new ResidualLikelihood(emulated);
    evaluations = new ResidualLikelihood.Evaluation[positions.length];
    for (int i = 0; i < evaluations.length; i++) {
      ResidualLikelihood.Conditional given = residuals.given(emulated.used().get(i).likelihood());
      evaluations[i] = given.at(positions[i]);
      given.join(evaluations[i]);
      logLikelihood += evaluations[i].logDensity();
    }
  }

  List<LatentUpdate.Outcome> sweep(List<LatentUpdate.Tuning> tunings, UniformRandomProvider rng) {
    List<LatentUpdate.Outcome> outcomes = new ArrayList<>();
    NormalInverseWishart conjugate = conjugate();
    for (int i = 0; i < evaluations.length; i++) {
      ResidualLikelihood.Conditional given = residuals.leave(emulated.used().get(i).likelihood());
      ResidualLikelihood.Evaluation before =
          given.at(evaluations[i].x(), evaluations[i].marginals());
      conjugate = conjugate.with(before.x(), -1);
      outcomes.add(new LatentUpdate(given, conjugate, before, tunings.get(i), rng).move());
      evaluations[i] = outcomes.get(i).evaluation();
      given.join(evaluations[i]);
      conjugate = conjugate.with(evaluations[i].x());
      logLikelihood += evaluations[i].logDensity() - before.logDensity();
    }
    return outcomes;
  }

  /** This or, by the Metropolis–Hastings rule, the one after the move. */
  GibbsSweep after(JointWarpProposal.Move move, UniformRandomProvider rng) {
    GibbsSweep other = new GibbsSweep(emulated, move.positions());
    return Math.log(rng.nextDouble()) < other.logDensity() - logDensity() + move.logJacobian()
        ? other
        : this;
  }

  /** The posterior of (m, C), given the positions. */
  NormalInverseWishart conjugate() {
    return emulated.problem().prior().withAll(positions(), 1);
  }

  double[][] positions() {
    double[][] positions = new double[evaluations.length][];
    Arrays.setAll(positions, i -> evaluations[i].x());
    return positions;
  }

  /** Of all the measurements, up to a constant. */
  double logLikelihood() {
    return logLikelihood;
  }

  private double logDensity() {
    return logLikelihood + conjugate().logEvidence();
  }
}
