package dev.sonde.model.optimisation;

import static dev.sonde.model.linalg.Vectors.dot;
import static dev.sonde.model.linalg.Vectors.minus;
import static dev.sonde.model.linalg.Vectors.plus;

import dev.sonde.model.linalg.RowOps;
import dev.sonde.model.mcmc.LogDensity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Climbs a density inside its box by limited-memory BFGS, with projected, backtracking steps. An
 * instance is one point on the way up, and is immutable.
 */
public final class Lbfgs {
  private static final int MEMORY = 30;
  private static final double LONGEST_STEP = 3;

  /** Gains in log-density below this mean nothing statistically. */
  public static final double TOLERANCE = 1e-3;

  private record Pair(double[] step, double[] change, double curvature) {}

  private final LogDensity target;
  private final double[] position;
  private final double value;
  private final double[] gradient;
  private final List<Pair> history;
  private final int stalls;

  private Lbfgs(
      LogDensity target,
      double[] position,
      double value,
      double[] gradient,
      List<Pair> history,
      int stalls) {
    this.target = target;
    this.position = position;
    this.value = value;
    this.gradient = gradient;
    this.history = history;
    this.stalls = stalls;
  }

  public static Lbfgs from(LogDensity target, double[] start) {
    return from(target, start, List.of());
  }

  private static Lbfgs from(LogDensity target, double[] start, List<Pair> history) {
    double[] position = target.clamp(start);
    double[] gradient = new double[start.length];
    double value = target.at(position, gradient);
    return new Lbfgs(target, position, value, gradient, history, 0);
  }

  /** Starts here on a similar density, whose curvature is taken to be much the same. */
  public Lbfgs carriedTo(LogDensity similar) {
    return carriedTo(similar, 1);
  }

  /** The same, for one that is curved so many times as sharply. */
  public Lbfgs carriedTo(LogDensity similar, double sharper) {
    return from(
        similar,
        position,
        history.stream()
            .map(
                pair ->
                    new Pair(
                        pair.step,
                        Arrays.stream(pair.change).map(change -> sharper * change).toArray(),
                        sharper * pair.curvature))
            .toList());
  }

  public double[] position() {
    return position;
  }

  public double value() {
    return value;
  }

  public boolean converged() {
    return stalls >= 3 || position.length == 0 || value == Double.NEGATIVE_INFINITY;
  }

  /** Takes at most this many steps. */
  public Lbfgs climb(int steps) {
    return climb(steps, TOLERANCE);
  }

  /** The top is where a step gains less than {@code tolerance}, three times in a row. */
  public Lbfgs climb(int steps, double tolerance) {
    Lbfgs state = this;
    for (int i = 0; i < steps && !state.converged(); i++) {
      state = state.step(tolerance);
    }
    return state;
  }

  private Lbfgs step(double tolerance) {
    double[] direction = direction();
    double longest = Arrays.stream(direction).map(Math::abs).max().orElse(0);
    double length = Math.min(1, (history.isEmpty() ? 1 : LONGEST_STEP) / longest);
    for (int tries = 0; tries < 8 && longest > 0; tries++, length *= 0.3) {
      double[] moved = target.clamp(plus(position, length, direction));
      double[] step = minus(moved, position);
      double[] newGradient = new double[moved.length];
      double newValue = target.at(moved, newGradient);
      if (newValue > value + 1e-4 * Math.max(0, dot(gradient, step))) {
        int stalled = newValue - value < tolerance ? stalls + 1 : 0;
        return new Lbfgs(
            target,
            moved,
            newValue,
            newGradient,
            remember(step, minus(gradient, newGradient)),
            stalled);
      }
      if (Math.abs(dot(gradient, step)) < tolerance) {
        break;
      }
    }
    // The curvature may have misled; if the plain gradient fails too, this is the top.
    return new Lbfgs(
        target, position, value, gradient, List.of(), history.isEmpty() ? 3 : stalls + 1);
  }

  /** The two-loop recursion, over the coordinates that are not pressed against a bound. */
  private double[] direction() {
    double[] q = free(gradient.clone());
    double[] alphas = new double[history.size()];
    for (int i = history.size() - 1; i >= 0; i--) {
      Pair pair = history.get(i);
      alphas[i] = dot(pair.step, q) / pair.curvature;
      RowOps.addScaled(q, -alphas[i], pair.change, q.length);
    }
    if (!history.isEmpty()) {
      Pair last = history.get(history.size() - 1);
      double scale = last.curvature / dot(last.change, last.change);
      Arrays.setAll(q, k -> scale * q[k]);
    }
    for (int i = 0; i < history.size(); i++) {
      Pair pair = history.get(i);
      RowOps.addScaled(q, alphas[i] - dot(pair.change, q) / pair.curvature, pair.step, q.length);
    }
    return free(q);
  }

  private double[] free(double[] vector) {
    for (int k = 0; k < vector.length; k++) {
      if (gradient[k] < 0 ? position[k] <= target.lower()[k] : position[k] >= target.upper()[k]) {
        vector[k] = 0;
      }
    }
    return vector;
  }

  private List<Pair> remember(double[] step, double[] change) {
    Arrays.setAll(change, k -> step[k] == 0 ? 0 : change[k]);
    double curvature = dot(step, change);
    if (!(curvature > 1e-10 * dot(change, change))) {
      return history;
    }
    List<Pair> pairs =
        new ArrayList<>(history.subList(history.size() < MEMORY ? 0 : 1, history.size()));
    pairs.add(new Pair(step, change, curvature));
    return pairs;
  }
}
