package dev.sonde.api;

import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;

/** Predicts one output of a simulator. Immutable, so threads may share it. */
public final class Emulator {
  private final List<String> inputs;
  private final double q2;
  private final Function<double[][], List<Prediction>> predictor;
  private final Function<double[][], double[]> means;
  private final Function<double[][], double[]> chances;
  private final ToDoubleBiFunction<String, String> levels;

  Emulator(
      List<String> inputs,
      double q2,
      Function<double[][], List<Prediction>> predictor,
      Function<double[][], double[]> means,
      Function<double[][], double[]> chances,
      ToDoubleBiFunction<String, String> levels) {
    this.levels = levels;
    this.inputs = List.copyOf(inputs);
    this.q2 = q2;
    this.predictor = predictor;
    this.means = means;
    this.chances = chances;
  }

  /** Their names, in the order that a point has them. */
  public List<String> inputs() {
    return inputs;
  }

  /**
   * The number that stands in a point for a level with no order. It depends on the label alone.
   *
   * @throws IllegalArgumentException if the input has no such level
   */
  public double level(String input, String label) {
    return levels.applyAsDouble(input, label);
  }

  /**
   * The share of the output's variance that it explains when each run is left out in turn; NaN if
   * that has no meaning.
   */
  public double q2() {
    return q2;
  }

  /** What a run at this point would give. Outside the inputs' ranges it extrapolates. */
  public Prediction predict(double... point) {
    return predict(new double[][] {point}).get(0);
  }

  /** The same for each row, and far faster than one at a time. */
  public List<Prediction> predict(double[][] points) {
    return predictor.apply(points);
  }

  /** Only the mean at each row, which is quicker still. */
  public double[] means(double[][] points) {
    return means.apply(points);
  }

  /**
   * The chance that a run at this point succeeds; 1 if no run has failed. Where it is low, the
   * prediction is extrapolated from runs that succeeded elsewhere.
   */
  public double success(double... point) {
    return success(new double[][] {point})[0];
  }

  /** The same for each row. */
  public double[] success(double[][] points) {
    return chances.apply(points);
  }
}
