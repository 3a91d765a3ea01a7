package dev.sonde.model.mcmc;

import static dev.sonde.model.linalg.Vectors.dot;
import static dev.sonde.model.linalg.Vectors.plus;

import dev.sonde.model.linalg.Cholesky;
import dev.sonde.model.linalg.Vectors;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * One transition of the no-U-turn sampler (Hoffman and Gelman, 2014), in its multinomial form.
 * Momenta are whitened: with the inverse mass matrix LLᵀ, the velocity is Lp. A path bounces off
 * the faces of the box, because mapping the box to all of space would bend its ridges.
 */
record Nuts(LogDensity target, Cholesky metric, double stepSize, int maxDepth) {
  private static final double ACCEPTANCE = 0.75;

  /** Rounding in the density can reject steps of any size, which must not shrink them for ever. */
  private static final double SHORTEST_STEP = 0.02;

  /** An energy error above this is a divergence. */
  private static final double DIVERGENCE = 1000;

  private static final int MOST_BOUNCES = 50;

  /** {@code acceptance} is the mean Metropolis probability along the path, for tuning the step. */
  record Transition(double[] position, double acceptance) {}

  private record PhasePoint(
      double[] position, double[] momentum, double logDensity, double[] force) {
    double logWeight() {
      return logDensity - dot(momentum, momentum) / 2;
    }
  }

  /** A stretch of the path, in the order that it was walked. */
  private record Tree(
      PhasePoint first,
      PhasePoint last,
      PhasePoint pick,
      double[] momentumSum,
      double logWeight,
      double accepted,
      int steps,
      boolean ended) {
    Tree reversed() {
      return new Tree(last, first, pick, momentumSum, logWeight, accepted, steps, ended);
    }
  }

  /** A Robbins–Monro step on ln ε towards the wanted acceptance. */
  static double tuned(double stepSize, double acceptance, double gain) {
    return Math.max(SHORTEST_STEP, stepSize * Math.exp(gain * (acceptance - ACCEPTANCE)));
  }

  Transition step(double[] position, UniformRandomProvider rng) {
    PhasePoint start = phase(position, Vectors.normal(position.length, rng));
    double energy = start.logWeight();
    Tree path = new Tree(start, start, start, start.momentum, 0, 0, 0, false);
    for (int depth = 0; depth < maxDepth && !path.ended; depth++) {
      boolean forward = rng.nextBoolean();
      Tree from = forward ? path : path.reversed();
      Tree joined =
          join(
              from, grow(from.last, forward ? stepSize : -stepSize, depth, energy, rng), true, rng);
      path = forward ? joined : joined.reversed();
    }
    return new Transition(path.pick.position, path.accepted / path.steps);
  }

  private Tree grow(
      PhasePoint from, double step, int depth, double energy, UniformRandomProvider rng) {
    if (depth == 0) {
      PhasePoint next = leapfrog(from, step);
      double logWeight = next.logWeight() - energy;
      boolean diverged = !(logWeight > -DIVERGENCE); // Also where the density cannot be computed.
      return new Tree(
          next,
          next,
          next,
          next.momentum,
          logWeight,
          diverged ? 0 : Math.exp(Math.min(0, logWeight)),
          1,
          diverged);
    }
    Tree near = grow(from, step, depth - 1, energy, rng);
    return near.ended
        ? near
        : join(near, grow(near.last, step, depth - 1, energy, rng), false, rng);
  }

  /** At the top level the new half is favoured, which carries the chain farther. */
  private static Tree join(Tree near, Tree far, boolean favourFar, UniformRandomProvider rng) {
    double accepted = near.accepted + far.accepted;
    int steps = near.steps + far.steps;
    if (far.ended) {
      return new Tree(
          near.first,
          near.last,
          near.pick,
          near.momentumSum,
          near.logWeight,
          accepted,
          steps,
          true);
    }
    double logWeight =
        Math.max(near.logWeight, far.logWeight)
            + Math.log1p(Math.exp(-Math.abs(near.logWeight - far.logWeight)));
    boolean takeFar =
        Math.log(rng.nextDouble()) < far.logWeight - (favourFar ? near.logWeight : logWeight);
    double[] sum = plus(near.momentumSum, 1, far.momentumSum);
    // Across the seam as well, or a path could go a whole circle unnoticed.
    boolean turned =
        turns(near.first, far.last, sum)
            || turns(near.first, far.first, plus(near.momentumSum, 1, far.first.momentum))
            || turns(near.last, far.last, plus(far.momentumSum, 1, near.last.momentum));
    return new Tree(
        near.first,
        far.last,
        takeFar ? far.pick : near.pick,
        sum,
        logWeight,
        accepted,
        steps,
        turned);
  }

  private static boolean turns(PhasePoint first, PhasePoint last, double[] momentumSum) {
    return dot(first.momentum, momentumSum) <= 0 || dot(last.momentum, momentumSum) <= 0;
  }

  private PhasePoint leapfrog(PhasePoint from, double step) {
    double[] half = plus(from.momentum, step / 2, from.force);
    PhasePoint moved = drift(from.position, half, step);
    return new PhasePoint(
        moved.position, plus(moved.momentum, step / 2, moved.force), moved.logDensity, moved.force);
  }

  private PhasePoint drift(double[] from, double[] momentum, double step) {
    double[] position = from;
    double[] p = momentum;
    double left = Math.abs(step);
    for (int bounce = 0; bounce < MOST_BOUNCES; bounce++) {
      double[] velocity = Vectors.times(Math.signum(step), metric.times(p));
      double time = left;
      int face = -1;
      for (int k = 0; k < p.length; k++) {
        double reach =
            ((velocity[k] > 0 ? target.upper()[k] : target.lower()[k]) - position[k]) / velocity[k];
        if (velocity[k] != 0 && reach < time) {
          time = reach;
          face = k;
        }
      }
      position = target.clamp(plus(position, time, velocity));
      if (face < 0) {
        return phase(position, p);
      }
      double[] normal = metric.row(face);
      p = plus(p, -2 * dot(normal, p) / dot(normal, normal), normal);
      left -= time;
    }
    return new PhasePoint(position, p, Double.NEGATIVE_INFINITY, p);
  }

  private PhasePoint phase(double[] position, double[] momentum) {
    double[] gradient = new double[position.length];
    double logDensity = target.at(position, gradient);
    return new PhasePoint(position, momentum, logDensity, metric.transposedTimes(gradient));
  }
}
