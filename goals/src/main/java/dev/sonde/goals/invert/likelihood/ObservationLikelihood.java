package dev.sonde.goals.invert.likelihood;

import dev.sonde.goals.invert.problem.InversionProblem;
import dev.sonde.goals.invert.problem.Observation;
import dev.sonde.model.collapsed.CollapsedGp;
import dev.sonde.model.linalg.Cholesky;
import dev.sonde.model.linalg.Vectors;
import java.util.Arrays;
import java.util.function.IntFunction;

/**
 * The likelihood of one observation as a function of its position, under the emulators of the
 * outputs that it has. Values are in units of the measurement noise.
 */
public final class ObservationLikelihood {
  /** For forward differences: far above the rounding of an ill-conditioned kriging mean. */
  private static final double STEP = 1e-4;

  private static final int MOST_DESCENTS = 30;

  private final InversionProblem problem;
  private final Observation observation;
  private final CollapsedGp[] processes;
  private final double[] values;

  /**
   * A linearisation: a position, and the Jacobian there, with a row per output and a column per
   * unobserved input.
   */
  public record Anchor(double[] x, double[][] slopes) {}

  /** {@code byOutput} is indexed as the study's outputs are. */
  ObservationLikelihood(
      InversionProblem problem, Observation observation, IntFunction<CollapsedGp> byOutput) {
    this.problem = problem;
    this.observation = observation;
    int[] outputs = observation.outputs();
    processes = Arrays.stream(outputs).mapToObj(byOutput).toArray(CollapsedGp[]::new);
    values = new double[outputs.length];
    Arrays.setAll(values, o -> observation.values()[o] / problem.noise()[outputs[o]]);
  }

  /** The index in the study of each of its outputs. */
  public int[] outputs() {
    return observation.outputs();
  }

  public CollapsedGp process(int o) {
    return processes[o];
  }

  double value(int o) {
    return values[o];
  }

  public double[] point(double[] x) {
    return problem.point(observation, x);
  }

  public CollapsedGp.Marginal[] marginalAt(double[] x) {
    double[] point = point(x);
    CollapsedGp.Marginal[] marginals = new CollapsedGp.Marginal[processes.length];
    for (int o = 0; o < marginals.length; o++) {
      marginals[o] = processes[o].marginalAt(point);
    }
    return marginals;
  }

  /** The standard deviation of each measurement at x: the noise and the emulator's error. */
  public double[] widths(double[] x) {
    return Arrays.stream(marginalAt(x))
        .mapToDouble(marginal -> Math.sqrt(1 + marginal.variance()))
        .toArray();
  }

  /** χ² of the measurements at x, with the emulator's variance multiplied by {@code inflation}. */
  double misfit(double[] x, double inflation) {
    CollapsedGp.Marginal[] marginals = marginalAt(x);
    double sum = 0;
    for (int o = 0; o < marginals.length; o++) {
      sum +=
          Math.pow(values[o] - marginals[o].mean(), 2) / (1 + inflation * marginals[o].variance());
    }
    return Double.isNaN(sum) ? Double.POSITIVE_INFINITY : sum;
  }

  /** Of the measurements at x, taken alone, up to a constant. */
  public double logLikelihood(double[] x) {
    return -misfit(x, 1) / 2 - Arrays.stream(widths(x)).map(Math::log).sum();
  }

  public Anchor anchor(double[] x) {
    double[] here = residuals(x);
    double[][] slopes = new double[processes.length][x.length];
    for (int k = 0; k < x.length; k++) {
      double[] beside = x.clone();
      double step = x[k] < 0.5 ? STEP : -STEP;
      beside[k] += step;
      double[] there = residuals(beside);
      for (int o = 0; o < slopes.length; o++) {
        double slope = (here[o] - there[o]) / step;
        slopes[o][k] = Double.isFinite(slope) ? slope : 0;
      }
    }
    return new Anchor(x, slopes);
  }

  /** A position in the box, near the start, that fits the measurements: by damped Gauss–Newton. */
  public double[] descend(double[] start) {
    double[] x = start;
    for (int i = 0; i < MOST_DESCENTS; i++) {
      double[] widths = widths(x);
      double[] residuals = over(residuals(x), widths);
      double before = Vectors.square(residuals);
      double[] step = step(x, residuals, widths);
      double[] next = x;
      double after = before;
      for (double length = 1; length > 1e-3 && !(after < before); length /= 3) {
        next =
            Arrays.stream(Vectors.plus(x, length, step))
                .map(u -> Math.max(0, Math.min(1, u)))
                .toArray();
        after = Vectors.square(over(residuals(next), widths));
      }
      x = after < before ? next : x;
      if (!(after < 0.999 * before - 0.05)) {
        break;
      }
    }
    return x;
  }

  /** A coordinate that presses on a face of the box is held there. */
  private double[] step(double[] x, double[] residuals, double[] widths) {
    double[][] slopes = anchor(x).slopes();
    Arrays.setAll(slopes, o -> Vectors.times(1 / widths[o], slopes[o]));
    double[] step = new double[x.length];
    for (int pass = 0; pass < 2; pass++) {
      double[] gradient = Vectors.plusRows(new double[x.length], slopes, residuals);
      step = Cholesky.ofRidge(slopes, x.length).map(factor -> factor.solve(gradient)).orElse(step);
      for (int k = 0; k < x.length; k++) {
        if (step[k] < 0 ? x[k] == 0 : x[k] == 1) {
          for (double[] slope : slopes) {
            slope[k] = 0;
          }
        }
      }
    }
    return step;
  }

  private double[] residuals(double[] x) {
    double[] point = point(x);
    double[] residuals = new double[processes.length];
    Arrays.setAll(residuals, o -> values[o] - processes[o].mean(point));
    return residuals;
  }

  private static double[] over(double[] residuals, double[] widths) {
    Arrays.setAll(residuals, o -> residuals[o] / widths[o]);
    return residuals;
  }
}
