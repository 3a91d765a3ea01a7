package dev.sonde.model.matching;

import dev.sonde.model.analysis.Answer;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * The NROY space: the inputs that are not ruled out yet. Points are in the unit cube.
 *
 * @param wave the {@link Matching#wave} that it was drawn with
 * @param error the standard error of the fraction
 * @param doubt the share of the space that the simulator itself is expected to rule out
 * @param ends the points of the space that reach farthest along each input; sought once it is
 *     finished
 * @param frontier points that are only just ruled out; where nothing is left, the least implausible
 * @param runs the least implausible first
 */
public record MatchAnswer(
    int fittedOn,
    boolean finished,
    int wave,
    double fraction,
    double error,
    double doubt,
    List<Scored> sample,
    List<double[]> ends,
    Scored least,
    List<double[]> frontier,
    List<Standing> targets,
    List<Ranked> runs,
    List<PairTable> pairs,
    List<Step> history,
    List<List<Lens>> waves,
    List<String> warnings)
    implements Answer {
  public MatchAnswer {
    // A saved answer may lack them.
    ends = Objects.requireNonNullElse(ends, List.of());
  }

  public record Scored(double[] point, double implausibility) {}

  /**
   * How one target stands.
   *
   * @param rulesOut the share of the box that it would rule out alone
   * @param least its own least implausibility that was found
   * @param atBest its implausibility at the least implausible input
   * @param reconciling the least discrepancy at which it does not rule that input out; NaN where it
   *     does not as it is
   * @param side 1 if every run is above what it allows, −1 if every run is below, and else 0
   */
  public record Standing(
      String name,
      boolean setAside,
      double rulesOut,
      double least,
      double atBest,
      double reconciling,
      int side) {}

  /** A run by its own outputs, and the target that decides. */
  public record Ranked(int run, double implausibility, String target) {}

  public record Step(int runs, double fraction, double error) {}

  @Override
  public String progress() {
    return "the NROY space is being measured";
  }

  /** Where to look closer. */
  double[][] anchors() {
    return sample.isEmpty() ? frontier.toArray(double[][]::new) : points();
  }

  /** What is left of one input's range. */
  public DoubleSummaryStatistics span(int input) {
    return Stream.concat(sample.stream().map(Scored::point), ends.stream())
        .mapToDouble(point -> point[input])
        .summaryStatistics();
  }

  public double[][] points() {
    return sample.stream().map(Scored::point).toArray(double[][]::new);
  }
}
