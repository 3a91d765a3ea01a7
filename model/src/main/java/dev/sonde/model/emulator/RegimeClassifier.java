package dev.sonde.model.emulator;

import dev.sonde.model.Limits;
import dev.sonde.model.gp.GaussianProcess;
import dev.sonde.model.gp.censoring.BorderProcess;
import dev.sonde.model.gp.censoring.Inequality;
import dev.sonde.model.linalg.Ranking;
import dev.sonde.model.space.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Says which regime a point is in, across jumps: a {@link BorderProcess} tells each regime from the
 * rest. Immutable.
 */
public final class RegimeClassifier {
  /** Expectation propagation is cubic in the points; those nearest the border say most. */
  private static final int MOST_POINTS = 240;

  /** Of those, this many are spread over the rest. */
  private static final int SPREAD_POINTS = 60;

  private final List<GaussianProcess> processes;
  private final List<SeenPoints> seen;

  private RegimeClassifier(List<GaussianProcess> processes, List<SeenPoints> seen) {
    this.processes = processes;
    this.seen = seen;
  }

  static RegimeClassifier of(
      List<Regimes.ClassifierKernel> kernels, double[][] points, int[] labels) {
    List<GaussianProcess> processes = new ArrayList<>();
    List<SeenPoints> seen = new ArrayList<>();
    for (int k = 0; k < kernels.size(); k++) {
      int[] used = informative(points, labels, k);
      BorderProcess border =
          BorderProcess.of(kernels.get(k).kernel(), sides(points, labels, k, used));
      processes.add(border.process());
      seen.add(new SeenPoints(Arrays.stream(border.inequalities()).map(j -> used[j]).toArray()));
    }
    return new RegimeClassifier(processes, seen);
  }

  /** What the labels say of one regime's process: positive in it, and negative in the others. */
  public static List<Inequality> sides(double[][] points, int[] labels, int regime) {
    return sides(points, labels, regime, informative(points, labels, regime));
  }

  private static List<Inequality> sides(double[][] points, int[] labels, int regime, int[] used) {
    return Arrays.stream(used)
        .mapToObj(i -> new Inequality(points[i], 0, labels[i] == regime))
        .toList();
  }

  private static int[] informative(double[][] points, int[] labels, int regime) {
    // Finding the border is quadratic in the points.
    int[] labelled =
        Arrays.stream(Points.scrambled(points))
            .filter(i -> labels[i] >= 0)
            .limit(Limits.EXACT_POINTS)
            .sorted()
            .toArray();
    if (labelled.length <= MOST_POINTS) {
      return labelled;
    }
    double[][] inside =
        Points.pick(points, Arrays.stream(labelled).filter(i -> labels[i] == regime).toArray());
    double[][] outside =
        Points.pick(points, Arrays.stream(labelled).filter(i -> labels[i] != regime).toArray());
    double[] gaps = new double[points.length];
    Arrays.stream(labelled)
        .forEach(i -> gaps[i] = Points.gap(points[i], labels[i] == regime ? outside : inside));
    int[] order = Ranking.ascending(labelled, i -> gaps[i]);
    int near = MOST_POINTS - SPREAD_POINTS;
    return IntStream.range(0, MOST_POINTS)
        .map(j -> order[j < near ? j : near + (j - near) * (order.length - near) / SPREAD_POINTS])
        .toArray();
  }

  /** One for each regime, positive inside it; with two regimes, only the first's. */
  public List<GaussianProcess> processes() {
    return processes;
  }

  /** By point and regime. */
  double[][] shares(double[][] points) {
    return shares(processes.stream().map(process -> process.marginals(points)).toList());
  }

  /** The same for the emulator's own points, each without its label. */
  double[][] leftOutShares(double[][] points) {
    return shares(
        IntStream.range(0, seen.size())
            .mapToObj(k -> seen.get(k).leftOut(processes.get(k), points))
            .toList());
  }

  private static double[][] shares(List<GaussianProcess.Marginals> byProcess) {
    double[][] shares = new double[byProcess.get(0).means().length][Math.max(2, byProcess.size())];
    for (int i = 0; i < shares.length; i++) {
      for (int k = 0; k < shares[i].length; k++) {
        GaussianProcess.Marginals at = byProcess.get(Math.min(k, byProcess.size() - 1));
        double chance =
            BorderProcess.probability(
                k < byProcess.size() ? at.means()[i] : -at.means()[i], at.variances()[i]);
        shares[i][k] = Double.isNaN(chance) ? 0.5 : chance;
      }
    }
    return shares;
  }
}
