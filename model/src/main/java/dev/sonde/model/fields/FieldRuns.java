package dev.sonde.model.fields;

import dev.sonde.model.emulation.Results;
import java.util.List;
import java.util.Optional;

/** One field's values at points of the unit cube. All are equally long; NaN is a masked cell. */
public record FieldRuns(double[][] points, List<double[]> values) {
  /** Empty until a run has succeeded. */
  public static Optional<FieldRuns> of(Results results, int index) {
    List<Results.Result> successes = results.successes();
    return successes.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new FieldRuns(
                Results.points(successes),
                successes.stream().map(run -> run.fields().get(index)).toList()));
  }

  public int size() {
    return points.length;
  }

  public int cells() {
    return values.get(0).length;
  }
}
