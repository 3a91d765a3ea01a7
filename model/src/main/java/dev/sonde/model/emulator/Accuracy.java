package dev.sonde.model.emulator;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.BinomialDistribution;

/**
 * How well predictions match the values that they did not see. A figure is NaN where it has no
 * meaning, as for Q² of a constant output.
 *
 * @param q2 1 − Σ(y − ŷ)² / Σ(y − ȳ)²
 * @param coverage the share of values inside their 95% intervals
 */
public record Accuracy(
    @JsonProperty("count") int count,
    @JsonProperty("rmse") double rmse,
    @JsonProperty("q2") double q2,
    @JsonProperty("coverage") double coverage) {
  /** A count of misses is called too high if chance would give as many less often than this. */
  private static final double SIGNIFICANCE = 0.01;

  public static final Accuracy UNKNOWN = new Accuracy(0, Double.NaN, Double.NaN, Double.NaN);

  /** At these of the runs. */
  public static Accuracy of(List<Prediction> predictions, double[] values, int[] runs) {
    return runs.length == 0
        ? UNKNOWN
        : of(
            Arrays.stream(runs).mapToObj(predictions::get).toList(),
            Arrays.stream(runs).mapToDouble(i -> values[i]).toArray());
  }

  public static Accuracy of(List<Prediction> predictions, double[] values) {
    int[] known = known(predictions);
    long inside =
        Arrays.stream(known)
            .filter(
                i ->
                    values[i] == predictions.get(i).mean()
                        || predictions.get(i).tailProbability(values[i]) >= 0.025)
            .count();
    double error = rmse(predictions, values);
    OutputScale scale = OutputScale.of(OutputTransform.NONE, values);
    boolean varies = Arrays.stream(values).anyMatch(value -> value != values[0]);
    return new Accuracy(
        known.length,
        error,
        varies ? 1 - Math.pow(error / scale.magnitude() / scale.spread(), 2) : Double.NaN,
        (double) inside / known.length);
  }

  public static double rmse(List<Prediction> predictions, double[] values) {
    double magnitude = OutputScale.of(OutputTransform.NONE, values).magnitude();
    return magnitude
        * Math.sqrt(
            Arrays.stream(known(predictions))
                .mapToDouble(i -> Math.pow((values[i] - predictions.get(i).mean()) / magnitude, 2))
                .average()
                .orElse(Double.NaN));
  }

  /** Whether more values are outside their intervals than chance explains; about 5% should be. */
  public boolean overconfident() {
    int misses = (int) Math.round(count * (1 - coverage));
    return misses > 0
        && BinomialDistribution.of(count, 0.05).survivalProbability(misses - 1) < SIGNIFICANCE;
  }

  private static int[] known(List<Prediction> predictions) {
    return IntStream.range(0, predictions.size())
        .filter(i -> !Double.isNaN(predictions.get(i).mean()))
        .toArray();
  }
}
