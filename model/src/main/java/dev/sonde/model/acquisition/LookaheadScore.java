package dev.sonde.model.acquisition;

import dev.sonde.model.linalg.RowOps;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A score for runs that follows from what each would reveal of some outputs. The same score serves
 * a search for one run, and a {@link GreedyBatch}.
 */
public record LookaheadScore(List<OneStepLookahead> lookaheads, Gain gain)
    implements Function<double[][], double[]> {
  /** The worth of a run; never negative. */
  public interface Gain {
    /** {@code variances} are those that are left at the sites, by look-ahead and site. */
    ToDoubleFunction<Effect> given(double[][] variances);

    /** Once a run with these means is picked, for a gain that goes by more than the variances. */
    default Gain after(double[] means) {
      return this;
    }
  }

  /** One run, by look-ahead: the output's mean and variance there, and the shift at each site. */
  public record Effect(double[] means, double[] variances, double[][] shifts) {
    /** The fall in the variance at each site, summed over look-aheads that share their sites. */
    public double[] reductions() {
      double[] sums = new double[shifts[0].length];
      for (double[] own : shifts) {
        RowOps.addSquares(sums, own, sums.length);
      }
      return sums;
    }
  }

  @Override
  public double[] apply(double[][] points) {
    List<OneStepLookahead.Candidates> runs =
        lookaheads.stream().map(own -> own.at(points)).toList();
    ToDoubleFunction<Effect> worth =
        gain.given(lookaheads.stream().map(OneStepLookahead::variances).toArray(double[][]::new));
    return IntStream.range(0, points.length)
        .mapToObj(
            c ->
                new Effect(
                    runs.stream().mapToDouble(own -> own.means()[c]).toArray(),
                    runs.stream().mapToDouble(own -> own.variances()[c]).toArray(),
                    runs.stream().map(own -> own.shifts()[c]).toArray(double[][]::new)))
        .mapToDouble(worth)
        .toArray();
  }
}
