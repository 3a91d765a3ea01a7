package dev.sonde.model.probability;

import dev.sonde.model.gp.censoring.Truncation;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.mcmc.LogDensity;
import dev.sonde.model.optimisation.Lbfgs;
import dev.sonde.model.space.Input;
import dev.sonde.model.space.NormalScores;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Finds a design point: a local mode of the inputs' law within a limit state, in independent normal
 * scores u. It climbs −|u|²/2 + Σ ln Φ(−marginⱼ / τ) for ever smaller τ, which also finds a corner
 * between margins. Inputs with levels stay as they start.
 */
public final class DesignPointSearch {
  /** As distances in u. */
  private static final double[] SOFTNESSES = {0.3, 0.03, 0.003, 0.0003};

  private static final double STEP = 1e-3;
  private static final int MOST_STEPS = 25;

  private final NormalScores law;
  private final LimitState state;
  private final double doubt;

  /** See {@link LimitState.Margin#at} for {@code doubt}. */
  public DesignPointSearch(NormalScores law, LimitState state, double doubt) {
    this.law = law;
    this.state = state;
    this.doubt = doubt;
  }

  /** Near enough to centre a sample on. */
  double[] roughlyFrom(double[] start) {
    return climbed(start, 2);
  }

  public double[] from(double[] start) {
    return climbed(start, SOFTNESSES.length);
  }

  private double[] climbed(double[] start, int stages) {
    double[] position = start;
    for (int stage = 0; stage < stages; stage++) {
      position =
          Lbfgs.from(new Softened(position, SOFTNESSES[stage]), position)
              .climb(MOST_STEPS, SOFTNESSES[stage] / 100)
              .position();
    }
    return position;
  }

  /** By margin: its value, then its derivative by each score. */
  private double[][] slopes(double[] position) {
    double[][] stencil = new double[position.length + 1][];
    Arrays.setAll(stencil, i -> position.clone());
    for (int k = 0; k < position.length; k++) {
      stencil[k + 1][k] += isPinned(k) ? 0 : STEP;
    }
    double[][] points = law.points(stencil);
    return state.margins().stream()
        .map(margin -> margin.at(points, doubt))
        .map(
            own ->
                IntStream.range(0, own.length)
                    .mapToDouble(i -> i == 0 ? own[0] : (own[i] - own[0]) / STEP)
                    .toArray())
        .toArray(double[][]::new);
  }

  private boolean isPinned(int input) {
    Input own = law.space().inputs().get(input);
    return own.levels().isPresent() && !own.isFidelity();
  }

  private final class Softened implements LogDensity {
    private final double[] lower;
    private final double[] upper;

    /** By margin, τ in its own unit. */
    private final double[] widths;

    Softened(double[] start, double softness) {
      lower = new double[start.length];
      upper = new double[start.length];
      Arrays.setAll(lower, k -> isPinned(k) ? start[k] : -NormalScores.REACH);
      Arrays.setAll(upper, k -> isPinned(k) ? start[k] : NormalScores.REACH);
      widths =
          Arrays.stream(slopes(start))
              .mapToDouble(own -> Math.sqrt(Vectors.square(Arrays.copyOfRange(own, 1, own.length))))
              .map(slope -> softness * Math.max(slope, 1e-6))
              .toArray();
    }

    @Override
    public double[] lower() {
      return lower;
    }

    @Override
    public double[] upper() {
      return upper;
    }

    @Override
    public double at(double[] position, double[] gradient) {
      double value = -Vectors.square(position) / 2;
      Arrays.setAll(gradient, k -> -position[k]);
      double[][] slopes = slopes(position);
      for (int j = 0; j < slopes.length; j++) {
        Truncation cut = Truncation.at(-slopes[j][0] / widths[j]);
        value += cut.logProbability();
        for (int k = 0; k < gradient.length; k++) {
          gradient[k] -= cut.shift() * slopes[j][k + 1] / widths[j];
        }
      }
      return Double.isFinite(value) ? value : Double.NEGATIVE_INFINITY;
    }
  }
}
