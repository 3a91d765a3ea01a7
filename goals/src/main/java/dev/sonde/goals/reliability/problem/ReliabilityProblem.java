package dev.sonde.goals.reliability.problem;

import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulator.Bounds;
import dev.sonde.model.probability.OutputEvent;
import dev.sonde.model.space.InputSpace;
import dev.sonde.model.space.NormalScores;
import dev.sonde.model.space.TruncatedDistribution;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What a reliability study is given. */
public final class ReliabilityProblem {
  private final InputSpace space;
  private final List<FailureLimit> limits;
  private final boolean needsAll;

  /** Made when it is first needed, since every command reads the study. */
  private volatile @Nullable NormalScores law;

  /** Failure {@code needsAll} of the limits to be crossed, in parallel; or any one, in series. */
  public ReliabilityProblem(InputSpace space, List<FailureLimit> limits, boolean needsAll) {
    this.space = space;
    this.limits = limits;
    this.needsAll = needsAll;
  }

  public InputSpace space() {
    return space;
  }

  public NormalScores law() {
    NormalScores known = law;
    if (known == null) {
      known = new NormalScores(space);
      law = known;
    }
    return known;
  }

  /** The outputs that have a limit, by their index in the study. */
  public int[] outputs() {
    return limits.stream().mapToInt(FailureLimit::output).distinct().toArray();
  }

  /** Of those. */
  public List<String> outputNames() {
    return limits.stream().map(FailureLimit::name).distinct().toList();
  }

  /** As in "margin < 0 or drift > 0.02". */
  public String text() {
    return limits.stream()
        .map(FailureLimit::text)
        .collect(Collectors.joining(needsAll ? " and " : " or "));
  }

  /**
   * In parallel, the outputs are all in their failing intervals; in series, not all in safe ones.
   */
  public OutputEvent failure(Snapshot snapshot) {
    return new OutputEvent(
        Arrays.stream(outputs())
            .mapToObj(
                j -> {
                  Bounds ends = interval(j);
                  return OutputEvent.Interval.of(
                      snapshot.outputs().get(j).emulator(), ends.lower(), ends.upper());
                })
            .toList(),
        !needsAll);
  }

  /** It is empty where the limits of one output leave nothing to fail, or nothing safe. */
  public Bounds interval(int output) {
    Bounds ends = Bounds.NONE;
    for (FailureLimit limit : limits) {
      if (limit.output() == output) {
        double t = limit.threshold();
        ends =
            ends.intersection(
                limit.above() == needsAll
                    ? new Bounds(needsAll ? Math.nextUp(t) : t, Double.POSITIVE_INFINITY)
                    : new Bounds(Double.NEGATIVE_INFINITY, needsAll ? Math.nextDown(t) : t));
      }
    }
    return ends;
  }

  public boolean isThreshold(int output, double value) {
    return limits.stream()
        .anyMatch(limit -> limit.output() == output && limit.threshold() == value);
  }

  /** How much of the inputs' laws their ranges cut off, by input. */
  public double[] cutOff() {
    return space.inputs().stream()
        .mapToDouble(
            input ->
                input.distribution().orElse(null) instanceof TruncatedDistribution cut
                    ? cut.below() + cut.above()
                    : 0)
        .toArray();
  }
}
