package dev.sonde.model.fields;

import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** One field's values at points of the unit cube. All are equally long; NaN is a masked cell. */
public record FieldRuns(double[][] points, List<double[]> values) {
  /** Empty until a run has succeeded. */
  public static Optional<FieldRuns> of(RunResults results, int index) {
    List<RunResults.Result> successes = results.successes();
    return successes.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new FieldRuns(
                RunResults.points(successes),
                successes.stream().map(run -> run.fields().get(index)).toList()));
  }

  /**
   * Whether the other's runs are the first of these, with the same fields and in the same order.
   */
  boolean startsWith(FieldRuns other) {
    return other.size() <= size()
        && IntStream.range(0, other.size())
            .allMatch(
                i ->
                    Arrays.equals(points[i], other.points[i])
                        && Arrays.equals(values.get(i), other.values.get(i)));
  }

  FieldRuns subset(int[] runs) {
    return new FieldRuns(
        Points.pick(points, runs), Arrays.stream(runs).mapToObj(values::get).toList());
  }

  public int size() {
    return points.length;
  }

  public int cells() {
    return values.get(0).length;
  }
}
