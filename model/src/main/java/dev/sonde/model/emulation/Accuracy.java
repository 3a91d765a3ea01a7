package dev.sonde.model.emulation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How well predictions match the values that they did not see. A figure is NaN where it has no
 * meaning, as for Q² of a constant output.
 *
 * @param q2 1 − Σ(y − ŷ)² / Σ(y − ȳ)²
 * @param coverage the share of values inside their 95% intervals
 */
public record Accuracy(int count, double rmse, double q2, double coverage) {
  public static Accuracy of(List<Prediction> predictions, double[] values) {
    int[] known =
        IntStream.range(0, values.length)
            .filter(i -> !Double.isNaN(predictions.get(i).mean()))
            .toArray();
    OutputScale scale = OutputScale.of(Transform.NONE, values);
    double squares = 0;
    int inside = 0;
    for (int i : known) {
      Prediction prediction = predictions.get(i);
      squares += Math.pow((values[i] - prediction.mean()) / scale.magnitude(), 2);
      if (values[i] == prediction.mean()
          || Math.abs(prediction.cumulative(values[i]) - 0.5) <= 0.475) {
        inside++;
      }
    }
    double error = Math.sqrt(squares / known.length);
    boolean varies = Arrays.stream(values).anyMatch(value -> value != values[0]);
    return new Accuracy(
        known.length,
        error * scale.magnitude(),
        varies ? 1 - Math.pow(error / scale.spread(), 2) : Double.NaN,
        (double) inside / known.length);
  }
}
