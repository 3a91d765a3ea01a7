package dev.sonde.model.probability;

import dev.sonde.model.emulator.Emulator;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * That some outputs all lie in their closed intervals; or, as a {@code complement}, that not all
 * do. Their errors are independent, so no output may be there twice.
 */
public record OutputEvent(List<Interval> intervals, boolean complement) {
  /**
   * Ends move out by this share of an output's spread, so that a floor on one is clearly inside.
   */
  private static final double TIE = 1e-9;

  /** Either end may be infinite. */
  public record Interval(Emulator emulator, double lower, double upper) {
    /**
     * For an output whose values come in steps, it holds the same ones, with its ends between two.
     */
    public static Interval of(Emulator emulator, double lower, double upper) {
      return ValueGrid.of(emulator.data().values())
          .map(
              grid -> new Interval(emulator, grid.between(lower, false), grid.between(upper, true)))
          .orElseGet(() -> new Interval(emulator, lower, upper));
    }
  }

  public OutputEvent negated() {
    return new OutputEvent(intervals, !complement);
  }

  /** {@code values} are by interval. */
  public boolean holdsAt(double[] values) {
    return complement
        != IntStream.range(0, values.length)
            .allMatch(
                j -> values[j] >= intervals.get(j).lower && values[j] <= intervals.get(j).upper);
  }

  /** The ways in which it can come about: one for each end of an interval, or one for them all. */
  public List<LimitState> limitStates() {
    List<LimitState.Margin> margins = new ArrayList<>();
    for (Interval interval : intervals) {
      if (Double.isFinite(interval.lower)) {
        margins.add(
            LimitState.Margin.of(interval.emulator, interval.lower, !complement).movedBy(-TIE));
      }
      if (Double.isFinite(interval.upper)) {
        margins.add(
            LimitState.Margin.of(interval.emulator, interval.upper, complement).movedBy(TIE));
      }
    }
    return complement
        ? margins.stream().map(margin -> new LimitState(List.of(margin))).toList()
        : margins.isEmpty() ? List.of() : List.of(new LimitState(margins));
  }

  /** Its chance, from each output's chances of lying inside its interval and outside it. */
  double chance(double[] inside, double[] outside) {
    double all = 1;
    double notAll = 0;
    for (int j = 0; j < inside.length; j++) {
      // Not 1 − all, which would lose a small chance.
      notAll += all * outside[j];
      all *= inside[j];
    }
    return complement ? notAll : all;
  }
}
