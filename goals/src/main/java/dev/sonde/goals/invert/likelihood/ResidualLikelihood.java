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

  private final OutputResiduals[] byOutput;

  private static final class OutputResiduals {
    final List<CollapsedGp.Marginal> marginals = new ArrayList<>();
    final double[] residuals;
    final SlidingCholesky factor;

    OutputResiduals(int capacity) {
      residuals = new double[capacity];
      factor = new SlidingCholesky(capacity);
    }
  }

  /**
   * An observation at one position, given the others.
   *
   * @param rows by output, the row that the Cholesky factor gains if the observation joins
   * @param widths the conditional standard deviation of each measurement
   */
  public record Evaluation(
      double[] x,
      CollapsedGp.Marginal[] marginals,
      double[][] rows,
      double[] widths,
      double logDensity) {}

  public ResidualLikelihood(EmulatedInverseProblem emulated) {
    joint = emulated.problem().joint();
    int[] counts = new int[emulated.problem().outputs().size()];
    for (ObservationRidge ridge : emulated.used()) {
      for (int output : ridge.likelihood().outputs()) {
        counts[output] += joint ? 1 : 0;
      }
    }
    byOutput = Arrays.stream(counts).mapToObj(OutputResiduals::new).toArray(OutputResiduals[]::new);
  }

  /** Takes out the observation that joined first, which must be this one. */
  public Conditional leave(ObservationLikelihood likelihood) {
    for (int o = 0; joint && o < likelihood.outputs().length; o++) {
      OutputResiduals queue = queue(likelihood, o);
      queue.marginals.remove(0);
      queue.factor.dropFirst();
      System.arraycopy(queue.residuals, 1, queue.residuals, 0, queue.marginals.size());
    }
    return given(likelihood);
  }

  /**
   * The conditional likelihood of an observation that is not among the joined ones. It is valid
   * until any other joins or leaves.
   */
  public Conditional given(ObservationLikelihood likelihood) {
    return new Conditional(likelihood);
  }

  private OutputResiduals queue(ObservationLikelihood likelihood, int o) {
    return byOutput[likelihood.outputs()[o]];
  }

  /** The likelihood of one observation, given those that are in. */
  public final class Conditional {
    private final ObservationLikelihood likelihood;
    private final OutputResiduals[] queues;
    private final CollapsedGp.Group[] others;
    private final double[][] whitened;
    private final List<ToDoubleFunction<double[]>> expected = new ArrayList<>();

    private Conditional(ObservationLikelihood likelihood) {
      this.likelihood = likelihood;
      int count = likelihood.outputs().length;
      queues = new OutputResiduals[count];
      others = new CollapsedGp.Group[count];
      whitened = new double[count][];
      for (int o = 0; o < count; o++) {
        queues[o] = queue(likelihood, o);
        others[o] = likelihood.process(o).group(queues[o].marginals);
        whitened[o] = queues[o].factor.solveLower(queues[o].residuals);
      }
    }

    public Evaluation at(double[] x) {
      return at(x, likelihood.marginalAt(x));
    }

    public Evaluation at(double[] x, CollapsedGp.Marginal[] marginals) {
      double[][] rows = new double[marginals.length][];
      double[] widths = new double[marginals.length];
      double logDensity = 0;
      for (int o = 0; o < marginals.length; o++) {
        rows[o] =
            joint ? queues[o].factor.solveLower(others[o].covariances(marginals[o])) : whitened[o];
        widths[o] = Math.sqrt(1 + Math.max(0, marginals[o].variance() - Vectors.square(rows[o])));
        double z =
            (likelihood.value(o) - marginals[o].mean() - Vectors.dot(rows[o], whitened[o]))
                / widths[o];
        logDensity -= z * z / 2 + Math.log(widths[o]);
      }
      return new Evaluation(x, marginals, rows, widths, logDensity);
    }

    /** The measurements less their conditional means at x. Far cheaper than {@link #at}. */
    public double[] residuals(double[] x) {
      for (int o = expected.size(); o < queues.length; o++) {
        expected.add(
            joint
                ? others[o].shiftedMean(queues[o].factor.solveUpper(whitened[o]))
                : likelihood.process(o)::mean);
      }
      double[] point = likelihood.point(x);
      double[] residuals = new double[queues.length];
      for (int o = 0; o < residuals.length; o++) {
        residuals[o] = likelihood.value(o) - expected.get(o).applyAsDouble(point);
      }
      return residuals;
    }

    public void join(Evaluation evaluation) {
      for (int o = 0; joint && o < queues.length; o++) {
        queues[o].residuals[queues[o].marginals.size()] =
            likelihood.value(o) - evaluation.marginals[o].mean();
        queues[o].marginals.add(evaluation.marginals[o]);
        queues[o].factor.append(evaluation.rows[o], evaluation.widths[o]);
      }
    }
  }
}
