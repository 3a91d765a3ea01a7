package dev.sonde.goals.invert.gibbs;

import dev.sonde.goals.invert.likelihood.EmulatedInverseProblem;
import dev.sonde.goals.invert.likelihood.ObservationLikelihood;
import dev.sonde.goals.invert.likelihood.ObservationRidge;
import dev.sonde.goals.invert.posterior.EmulatorErrorInfluence;
import dev.sonde.goals.invert.problem.MultivariateNormal;
import dev.sonde.model.collapsed.CollapsedGp;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Moves all positions at once, as one plausible error of the emulator would. With joint errors and
 * little noise each position is constrained by its neighbours, so the emulator error that they
 * imply mixes slowly under moves of one position at a time.
 *
 * <p>The move is the map x ↦ x + h(x)·d of the box onto itself, or its inverse. Here h is in
 * proportion to the error's covariance with one anchor, and d is the Kalman gain there. Being
 * smooth and nil at the runs, it turns one plausible simulator into another.
 */
final class JointWarpProposal {
  /** Below this variance, in units of the noise's, positions move freely one by one. */
  private static final double LEAST_VARIANCE = 0.25;

  /** For the slope of h, in units of d. */
  private static final double STEP = 1e-5;

  private static final double TOLERANCE = 1e-8;
  private static final int MOST_STEPS = 12;

  private final EmulatedInverseProblem emulated;
  private final MultivariateNormal law;

  /** Where all the positions go, and the log of the map's Jacobian. */
  record Move(double[][] positions, double logJacobian) {}

  private JointWarpProposal(EmulatedInverseProblem emulated) {
    this.emulated = emulated;
    double[][] nearest =
        emulated.used().stream().map(ObservationRidge::nearest).toArray(double[][]::new);
    law = emulated.problem().prior().withAll(nearest, 1).predictive();
  }

  /** Empty where it would not help. */
  static Optional<JointWarpProposal> of(EmulatedInverseProblem emulated) {
    double variance =
        emulated.used().stream()
            .flatMap(ridge -> Arrays.stream(ridge.likelihood().marginalAt(ridge.nearest())))
            .mapToDouble(CollapsedGp.Marginal::variance)
            .average()
            .orElse(0);
    return emulated.problem().joint() && variance > LEAST_VARIANCE
        ? Optional.of(new JointWarpProposal(emulated))
        : Optional.empty();
  }

  /** Empty where the map that was drawn folds, and has no inverse. */
  Optional<Move> propose(
      double[][] positions, List<LatentUpdate.Tuning> tunings, UniformRandomProvider rng) {
    int chosen = rng.nextInt(positions.length);
    ObservationLikelihood likelihood = emulated.used().get(chosen).likelihood();
    List<ObservationLikelihood.Anchor> anchors = tunings.get(chosen).anchors();
    ObservationLikelihood.Anchor anchor = anchors.get(rng.nextInt(anchors.size()));
    int o = rng.nextInt(likelihood.outputs().length);
    CollapsedGp.Marginal source = likelihood.process(o).marginalAt(likelihood.point(anchor.x()));
    ToDoubleFunction<double[]> shape = likelihood.process(o).relativeCovariance(source);
    double size = 2 * Math.pow(0.1, rng.nextDouble()) * Math.sqrt(source.variance());
    double[] direction =
        Vectors.times(
            rng.nextBoolean() ? size : -size, EmulatorErrorInfluence.gains(law, anchor)[o]);
    boolean inverse = rng.nextBoolean();
    double[][] moved = new double[positions.length][];
    double logJacobian = 0;
    for (int i = 0; i < moved.length; i++) {
      ObservationLikelihood own = emulated.used().get(i).likelihood();
      double[] from = positions[i];
      DoubleUnaryOperator h =
          t -> {
            double[] x = Vectors.plus(from, t, direction);
            return shape.applyAsDouble(own.point(x)) * fade(x, direction);
          };
      double t = inverse ? preimage(h, 0) : h.applyAsDouble(0);
      double origin = inverse ? t : 0;
      double stretch =
          1 + (h.applyAsDouble(origin + STEP) - h.applyAsDouble(origin - STEP)) / (2 * STEP);
      moved[i] = Vectors.plus(from, t, direction);
      boolean undone = inverse || Math.abs(preimage(h, t)) < 1e3 * TOLERANCE;
      if (!(undone && stretch > 0 && Points.inCube(moved[i]))) {
        return Optional.empty();
      }
      logJacobian += (inverse ? -1 : 1) * Math.log(stretch);
    }
    return Optional.of(new Move(moved, logJacobian));
  }

  /** Falls to 0 at each face that the direction crosses, over a few times the step across it. */
  private static double fade(double[] x, double[] direction) {
    double fade = 1;
    for (int k = 0; k < x.length; k++) {
      double room = x[k] * (1 - x[k]);
      fade *= room / Math.sqrt(room * room + 2 * direction[k] * direction[k] + Double.MIN_NORMAL);
    }
    return fade;
  }

  /** The t with t + h(t) = image, by secants from the image; NaN if they do not settle. */
  private static double preimage(DoubleUnaryOperator h, double image) {
    double t = image;
    double miss = h.applyAsDouble(t);
    double slope = 1;
    for (int i = 0; i < MOST_STEPS; i++) {
      double step = -miss / slope;
      t += step;
      if (Math.abs(step) < TOLERANCE) {
        return t;
      }
      double next = t + h.applyAsDouble(t) - image;
      slope = (next - miss) / step;
      miss = next;
    }
    return Double.NaN;
  }
}
