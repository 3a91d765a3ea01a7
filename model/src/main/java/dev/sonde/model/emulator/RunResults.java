package dev.sonde.model.emulator;

import dev.sonde.model.compute.GrowingList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The runs that have ended with a result or a failure.
 *
 * @param all in the order that they became known; after a restart, in that of their numbers
 * @param revision rises with every change during one campaign, also one that leaves the count as it
 *     is. Compare this, not the size, to tell whether results are the same
 */
public record RunResults(List<Result> all, long revision) {
  public static final RunResults NONE = new RunResults(List.of());

  public RunResults {
    all = GrowingList.of(all);
  }

  /** As if they had been added one by one. */
  public RunResults(List<Result> all) {
    this(all, all.size());
  }

  /** A run at a point of the unit cube. A failed one has no outputs and no fields. */
  public record Result(int run, double[] point, double[] outputs, List<double[]> fields) {
    public Result(int run, double[] point, double[] outputs) {
      this(run, point, outputs, List.of());
    }

    public static Result failure(int run, double[] point) {
      return new Result(run, point, new double[0]);
    }

    public boolean succeeded() {
      return outputs.length + fields.size() > 0;
    }
  }

  public RunResults with(List<Result> more) {
    return new RunResults(GrowingList.of(all).with(more), revision + more.size());
  }

  /** The next revision, for when earlier results have changed. */
  public RunResults replacedBy(List<Result> others) {
    return new RunResults(others, revision + 1);
  }

  /** Those with these numbers. */
  public RunResults only(Set<Integer> runs) {
    return new RunResults(all.stream().filter(result -> runs.contains(result.run())).toList());
  }

  public int size() {
    return all.size();
  }

  public List<Result> successes() {
    return all.stream().filter(Result::succeeded).toList();
  }

  public List<Result> failures() {
    return all.stream().filter(result -> !result.succeeded()).toList();
  }

  /** Empty until a run has succeeded. */
  public Optional<TrainingSet> output(int index) {
    List<Result> successes = successes();
    return successes.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new TrainingSet(
                points(successes),
                successes.stream().mapToDouble(result -> result.outputs()[index]).toArray()));
  }

  /** 1 for a success and −1 for a failure; empty until there have been both. */
  public Optional<TrainingSet> survival() {
    double[] labels = all.stream().mapToDouble(result -> result.succeeded() ? 1 : -1).toArray();
    return Arrays.stream(labels).distinct().count() < 2
        ? Optional.empty()
        : Optional.of(new TrainingSet(points(all), labels));
  }

  public static double[][] points(List<Result> results) {
    return results.stream().map(Result::point).toArray(double[][]::new);
  }
}
