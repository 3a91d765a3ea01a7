package dev.sonde.goals.invert.gibbs;

import dev.sonde.goals.invert.likelihood.ObservationLikelihood;
import dev.sonde.goals.invert.likelihood.ResidualLikelihood;
import dev.sonde.goals.invert.likelihood.RidgeCoordinates;
import dev.sonde.goals.invert.problem.MultivariateNormal;
import dev.sonde.goals.invert.problem.NormalInverseWishart;
import dev.sonde.model.linalg.Cholesky;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.space.Points;
import java.util.List;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Metropolis–Hastings moves of one observation's position, given all the others. The mean and
 * covariance are integrated out, so its prior is the Student-t law that the others predict.
 *
 * <p>Moves are made in {@link RidgeCoordinates}. One along the ridge changes the free part t by a
 * Crank–Nicolson step; a jump is such a move that draws t afresh, perhaps in another anchor's
 * coordinates; and one across the ridge is a random walk in the pinned directions.
 */
final class LatentUpdate {
  /** How often a position with no free direction tries another solution. */
  private static final double JUMPS = 0.2;

  /** How often one on a ridge also tries to move across it. */
  private static final double CROSSINGS = 0.3;

  /**
   * How often a move from the prior is tried, so that poor ridge coordinates cannot trap a
   * position.
   */
  private static final double PRIOR_MOVES = 0.05;

  /**
   * Where the share of jumps accepted is under the first of these, most moves along the ridge are
   * short; over the second, most are reflections.
   */
  private static final double LOW_JUMP_RATE = 0.1;

  private static final double HIGH_JUMP_RATE = 0.8;

  private final ResidualLikelihood.Conditional likelihood;
  private final NormalInverseWishart conjugate;
  private final MultivariateNormal law;
  private final Tuning tuning;
  private final UniformRandomProvider rng;
  private ResidualLikelihood.Evaluation current;
  private double[] z;

  /** Part of the state: drawn at random, and carried along by a jump to another. */
  private RidgeCoordinates coordinates;

  /** The conditional mode at the present t in those coordinates, once a move has needed it. */
  private Optional<RidgeCoordinates.ConditionalMode> currentMode = Optional.empty();

  private double jumpAccepted = Double.NaN;

  /**
   * What warm-up has learnt of one observation.
   *
   * @param widths the typical conditional standard deviation of each measurement
   * @param jumpRate the share of its jumps along the ridge that succeed
   */
  record Tuning(List<ObservationLikelihood.Anchor> anchors, double[] widths, double jumpRate) {}

  /**
   * Where an update ended. {@code jumpAccepted} is 1 or 0 for a jump taken or refused, and NaN for
   * none.
   */
  record Outcome(ResidualLikelihood.Evaluation evaluation, double jumpAccepted) {}

  LatentUpdate(
      ResidualLikelihood.Conditional likelihood,
      NormalInverseWishart conjugate,
      ResidualLikelihood.Evaluation current,
      Tuning tuning,
      UniformRandomProvider rng) {
    this.likelihood = likelihood;
    this.conjugate = conjugate;
    this.law = conjugate.predictive();
    this.tuning = tuning;
    this.rng = rng;
    this.current = current;
    z = law.whiten(current.x());
    coordinates = randomCoordinates();
  }

  /** Which moves are made never depends on the position. */
  Outcome move() {
    boolean pinned = coordinates.rank() == z.length;
    if (!pinned && rng.nextDouble() < (tuning.jumpRate < LOW_JUMP_RATE ? 0.7 : 0.15)) {
      moveAlong(coordinates, Math.pow(0.1, rng.nextDouble()));
    } else if (!pinned && tuning.jumpRate > HIGH_JUMP_RATE && rng.nextDouble() < 0.8) {
      moveAlong(coordinates, -0.4);
    } else if (!pinned || rng.nextDouble() < JUMPS) {
      jumpAccepted = moveAlong(randomCoordinates(), 1) ? 1 : 0;
      if (!pinned) { // A second jump is cheap, as the conditional mode here is known.
        moveAlong(randomCoordinates(), 1);
      }
    }
    if (coordinates.rank() > 0 && (pinned || rng.nextDouble() < CROSSINGS)) {
      moveAcross();
    }
    if (rng.nextDouble() < PRIOR_MOVES) {
      double stride = Math.min(1, 5 * Math.pow(1e-3, rng.nextDouble()));
      double[] next = crankNicolson(z, stride, Vectors.normal(z.length, rng));
      consider(next, (Vectors.square(next) - Vectors.square(z)) / 2);
    }
    return new Outcome(current, jumpAccepted);
  }

  private RidgeCoordinates randomCoordinates() {
    return new RidgeCoordinates(
        law, tuning.anchors.get(rng.nextInt(tuning.anchors.size())), tuning.widths);
  }

  /**
   * Moves t by a step that keeps N(0, I), finds the conditional mode there, and keeps the
   * position's offset from that mode, in widths of the ridge. A stride of 1 draws t afresh, and may
   * change the coordinates.
   */
  private boolean moveAlong(RidgeCoordinates to, double stride) {
    if (to.rank() != coordinates.rank()) {
      return false;
    }
    double[] t = coordinates.along(z);
    double[] nextT = crankNicolson(t, stride, to.along(Vectors.normal(z.length, rng)));
    Optional<RidgeCoordinates.ConditionalMode> proposedMode =
        to.conditionalMode(nextT, likelihood::residuals);
    if (proposedMode.isPresent() && currentMode.isEmpty()) {
      currentMode = coordinates.conditionalMode(t, likelihood::residuals);
    }
    if (proposedMode.isEmpty() || currentMode.isEmpty()) {
      return false;
    }
    Cholesky before = currentMode.get().precision();
    Cholesky after = proposedMode.get().precision();
    double[] offset =
        before.transposedTimes(Vectors.minus(coordinates.across(z), currentMode.get().n()));
    double[] next =
        to.whitened(nextT, Vectors.plus(proposedMode.get().n(), 1, after.solveUpper(offset)));
    double logCorrection =
        (Vectors.square(nextT)
                - Vectors.square(t)
                + before.logDeterminant()
                - after.logDeterminant())
            / 2;
    // Delayed acceptance: the likelihood is dear, and much the same at both ends.
    if (!passes(logPriorRatio(next) + logCorrection) || !consider(next, -logPriorRatio(next))) {
      return false;
    }
    coordinates = to;
    currentMode = proposedMode;
    return true;
  }

  /** A random walk in the pinned directions. */
  private void moveAcross() {
    double length = 4 * Math.pow(0.3, rng.nextDouble()) / Math.sqrt(coordinates.rank());
    double[] step = Vectors.times(length, Vectors.normal(coordinates.rank(), rng));
    coordinates
        .precision()
        .ifPresent(factor -> consider(coordinates.whitened(z, factor.solveUpper(step)), 0));
  }

  /** The preconditioned Crank–Nicolson step. A negative one over-relaxes, by reflecting first. */
  private static double[] crankNicolson(double[] from, double stride, double[] noise) {
    return Vectors.plus(
        Vectors.times(stride, noise), Math.signum(stride) * Math.sqrt(1 - stride * stride), from);
  }

  private boolean consider(double[] next, double logCorrection) {
    double[] x = law.colour(next);
    if (!Points.inCube(x)) {
      return false;
    }
    ResidualLikelihood.Evaluation evaluation = likelihood.at(x);
    if (!passes(
        evaluation.logDensity() - current.logDensity() + logPriorRatio(next) + logCorrection)) {
      return false;
    }
    current = evaluation;
    z = next;
    return true;
  }

  private double logPriorRatio(double[] next) {
    return conjugate.logPredictive(Vectors.square(next))
        - conjugate.logPredictive(Vectors.square(z));
  }

  /** False for NaN. */
  private boolean passes(double logRatio) {
    return logRatio >= 0 || Math.log(rng.nextDouble()) < logRatio;
  }
}
