package dev.sonde.goals.invert.likelihood;

import dev.sonde.model.collapsed.CollapsedGp;
import dev.sonde.model.linalg.SlidingCholesky;
import dev.sonde.model.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * The likelihood of the measurements, with the emulator's error in it: for each output, the
 * residuals are N(0, I + MSE). Observations leave at the front and rejoin at the back, so that
 * moving one costs O(n²). With independent errors MSE is diagonal, and none is held. Mutable.
 */
public final class ResidualLikelihood {
  private final boolean joint;

  private final Queue[] byOutput;

  private static final class Queue {
    final List<CollapsedGp.Reading> readings = new ArrayList<>();
    final double[] residuals;
    final SlidingCholesky factor;

    Queue(int capacity) {
      residuals = new double[capacity];
      factor = new SlidingCholesky(capacity);
    }
  }

  /**
   * An observation at one position, given the others.
   *
   * @param rows by output, what the factor gains if it joins
   * @param widths the conditional standard deviation of each measurement
   */
  public record Trial(
      double[] x,
      CollapsedGp.Reading[] readings,
      double[][] rows,
      double[] widths,
      double logDensity) {}

  public ResidualLikelihood(EmulatedInverseProblem atlas) {
    joint = atlas.problem().joint();
    int[] counts = new int[atlas.problem().outputs().size()];
    for (ObservationRidge ridge : atlas.used()) {
      for (int output : ridge.gauge().outputs()) {
        counts[output] += joint ? 1 : 0;
      }
    }
    byOutput = Arrays.stream(counts).mapToObj(Queue::new).toArray(Queue[]::new);
  }

  /** Takes out the observation that joined first, which must be this one. */
  public Given leave(ObservationLikelihood gauge) {
    for (int o = 0; joint && o < gauge.outputs().length; o++) {
      Queue queue = queue(gauge, o);
      queue.readings.remove(0);
      queue.factor.dropFirst();
      System.arraycopy(queue.residuals, 1, queue.residuals, 0, queue.readings.size());
    }
    return given(gauge);
  }

  /** For an observation that is out. It holds until any other joins or leaves. */
  public Given given(ObservationLikelihood gauge) {
    return new Given(gauge);
  }

  private Queue queue(ObservationLikelihood gauge, int o) {
    return byOutput[gauge.outputs()[o]];
  }

  /** The likelihood of one observation, given those that are in. */
  public final class Given {
    private final ObservationLikelihood gauge;
    private final Queue[] queues;
    private final CollapsedGp.Group[] others;
    private final double[][] whitened;
    private final List<ToDoubleFunction<double[]>> expected = new ArrayList<>();

    private Given(ObservationLikelihood gauge) {
      this.gauge = gauge;
      int count = gauge.outputs().length;
      queues = new Queue[count];
      others = new CollapsedGp.Group[count];
      whitened = new double[count][];
      for (int o = 0; o < count; o++) {
        queues[o] = queue(gauge, o);
        others[o] = gauge.surface(o).group(queues[o].readings);
        whitened[o] = queues[o].factor.solveLower(queues[o].residuals);
      }
    }

    public Trial at(double[] x) {
      return at(x, gauge.read(x));
    }

    public Trial at(double[] x, CollapsedGp.Reading[] readings) {
      double[][] rows = new double[readings.length][];
      double[] widths = new double[readings.length];
      double logDensity = 0;
      for (int o = 0; o < readings.length; o++) {
        rows[o] =
            joint ? queues[o].factor.solveLower(others[o].covariances(readings[o])) : whitened[o];
        widths[o] = Math.sqrt(1 + Math.max(0, readings[o].variance() - Vectors.square(rows[o])));
        double z =
            (gauge.value(o) - readings[o].mean() - Vectors.dot(rows[o], whitened[o])) / widths[o];
        logDensity -= z * z / 2 + Math.log(widths[o]);
      }
      return new Trial(x, readings, rows, widths, logDensity);
    }

    /** The measurements less their conditional means at x. Far cheaper than a trial. */
    public double[] residuals(double[] x) {
      for (int o = expected.size(); o < queues.length; o++) {
        expected.add(
            joint
                ? others[o].shiftedMean(queues[o].factor.solveUpper(whitened[o]))
                : gauge.surface(o)::mean);
      }
      double[] point = gauge.point(x);
      double[] residuals = new double[queues.length];
      for (int o = 0; o < residuals.length; o++) {
        residuals[o] = gauge.value(o) - expected.get(o).applyAsDouble(point);
      }
      return residuals;
    }

    public void join(Trial trial) {
      for (int o = 0; joint && o < queues.length; o++) {
        queues[o].residuals[queues[o].readings.size()] = gauge.value(o) - trial.readings[o].mean();
        queues[o].readings.add(trial.readings[o]);
        queues[o].factor.append(trial.rows[o], trial.widths[o]);
      }
    }
  }
}
