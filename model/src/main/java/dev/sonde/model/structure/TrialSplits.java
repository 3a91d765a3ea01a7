package dev.sonde.model.structure;

import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.gp.PointwiseProcess;
import dev.sonde.model.gp.Trend;
import dev.sonde.model.linalg.Ranking;
import dev.sonde.model.linalg.ThinQr;
import dev.sonde.model.space.KMeans;
import dev.sonde.model.space.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Guesses at how the points of one fit divide into regimes. Each gives groups of points, in
 * ascending order; refinement does the rest.
 */
final class TrialSplits {
  private static final int SEEDS = 3;
  private static final int MOST_CLUSTERS = 5;

  /**
   * A growing regime gains this share of its size at a step, of points within this many standard
   * deviations.
   */
  private static final double GROWTH = 0.25;

  private static final double CONSISTENT = 3;

  private final SubsetFit fit;
  private final SearchData data;
  private final int[] members;

  private TrialSplits(SubsetFit fit) {
    this.fit = fit;
    data = fit.data();
    members = fit.members();
  }

  static List<List<int[]>> of(SubsetFit fit, Seed seed, Parallel parallel) {
    if (fit.members().length < 2 * TrialPartition.FEWEST_POINTS
        || fit.data().runs().subset(fit.members()).isConstant()) {
      return List.of();
    }
    TrialSplits splits = new TrialSplits(fit);
    List<List<int[]>> all = new ArrayList<>();
    all.addAll(splits.byLevel(i -> splits.data.means()[i]));
    all.addAll(splits.byLevel(splits.offPlane()));
    all.addAll(splits.bySlope(seed));
    int[] seeds = splits.seeds();
    all.addAll(parallel.map(seeds.length, s -> splits.grownFrom(seeds[s])));
    Set<String> known = new HashSet<>();
    return all.stream()
        .map(
            groups ->
                groups.stream()
                    .filter(group -> group.length >= TrialPartition.FEWEST_POINTS)
                    .toList())
        .filter(
            groups ->
                groups.size() > 1
                    && known.add(
                        groups.stream().map(Arrays::toString).sorted().toList().toString()))
        .toList();
  }

  /**
   * A jump leaves a gap in some figure of the points: these cut at the widest, and where the two
   * sides vary least.
   */
  private List<List<int[]>> byLevel(IntToDoubleFunction level) {
    int[] order = Ranking.ascending(members, level);
    double[] levels = Arrays.stream(order).mapToDouble(level).toArray();
    double mean = Arrays.stream(levels).average().orElseThrow();
    double[] gaps = new double[order.length];
    double[] separations = new double[order.length];
    double below = 0;
    for (int cut = 1; cut <= order.length - TrialPartition.FEWEST_POINTS; cut++) {
      below += levels[cut - 1] - mean;
      if (cut >= TrialPartition.FEWEST_POINTS) {
        double balance = Math.sqrt((double) cut * (order.length - cut));
        gaps[cut] = -(levels[cut] - levels[cut - 1]) * Math.sqrt(balance);
        separations[cut] = -Math.abs(below) / balance;
      }
    }
    return Stream.of(gaps, separations)
        .map(figures -> Ranking.ascending(figures)[0])
        .map(
            cut ->
                List.of(
                    Arrays.stream(order, 0, cut).sorted().toArray(),
                    Arrays.stream(order, cut, order.length).sorted().toArray()))
        .toList();
  }

  /** Each point's residual from the least-squares plane, for a jump that a steep slope hides. */
  private IntToDoubleFunction offPlane() {
    double[][] points = Points.pick(data.points(), members);
    double[] residuals =
        ThinQr.of(
                Trend.polynomial(1, points).terms().stream()
                    .map(term -> term.column(points))
                    .toArray(double[][]::new))
            .residual(
                Arrays.stream(members).mapToDouble(i -> data.means()[i] / data.range()).toArray());
    return i -> residuals[Arrays.binarySearch(members, i)];
  }

  /** The modes of a kink differ in slope: clusters of the fit's gradients at the points. */
  private List<List<int[]>> bySlope(Seed seed) {
    PointwiseProcess process = fit.fit().process().pointwise();
    double[][] slopes =
        Arrays.stream(members)
            .mapToObj(i -> process.gradient(data.points()[i]).mean())
            .toArray(double[][]::new);
    return IntStream.rangeClosed(
            2,
            Math.min(
                MOST_CLUSTERS,
                members.length / (data.runs().dimension() + TrialPartition.FEWEST_POINTS)))
        .mapToObj(count -> KMeans.of(slopes, count, seed.branch(count).rng()))
        .map(
            clusters ->
                clusters.stream()
                    .map(cluster -> Arrays.stream(cluster).map(j -> members[j]).toArray())
                    .toList())
        .toList();
  }

  /**
   * Points whose neighbourhoods are predicted well, so lie inside a regime; and far from each
   * other.
   */
  private int[] seeds() {
    double[] roughness = new double[data.size()];
    Arrays.stream(members)
        .forEach(
            i ->
                roughness[i] =
                    Arrays.stream(neighbourhood(i))
                        .mapToDouble(j -> Math.abs(fit.errors()[j]))
                        .sum());
    int[] calm = Arrays.copyOf(Ranking.ascending(members, i -> roughness[i]), members.length / 2);
    int[] seeds = {calm[0]};
    while (seeds.length < SEEDS) {
      double[][] taken = Points.pick(data.points(), seeds);
      seeds =
          IntStream.concat(
                  Arrays.stream(seeds),
                  IntStream.of(
                      Ranking.ascending(calm, i -> -Points.gap(data.points()[i], taken))[0]))
              .toArray();
    }
    return seeds;
  }

  private int[] neighbourhood(int point) {
    return Arrays.stream(data.byDistanceFrom(point))
        .filter(i -> Arrays.binarySearch(members, i) >= 0)
        .limit(Math.min(members.length / 2, data.runs().dimension() + TrialPartition.FEWEST_POINTS))
        .sorted()
        .toArray();
  }

  /**
   * A forward search (Atkinson and Riani, 2000): a regime grows from a neighbourhood by the points
   * that it predicts best, and is cut where it gains most over the fit of them all.
   */
  private List<int[]> grownFrom(int seed) {
    SubsetFit regime = SubsetFit.of(data, neighbourhood(seed));
    SubsetFit best = regime;
    while (true) {
      SubsetFit now = regime;
      int[] added =
          Arrays.stream(Ranking.ascending(outside(now.members()), i -> -now.logDensity(i)))
              .filter(i -> Math.abs(now.z(i)) < CONSISTENT)
              .limit((long) Math.ceil(GROWTH * now.members().length))
              .toArray();
      if (added.length == 0
          || now.members().length + added.length > members.length - TrialPartition.FEWEST_POINTS) {
        return List.of(best.members(), outside(best.members()));
      }
      regime =
          now.on(
              IntStream.concat(Arrays.stream(now.members()), Arrays.stream(added))
                  .sorted()
                  .toArray());
      best = gain(regime) > gain(best) ? regime : best;
    }
  }

  private double gain(SubsetFit regime) {
    return Arrays.stream(regime.members())
        .mapToDouble(i -> regime.logDensity(i) - fit.logDensity(i))
        .sum();
  }

  private int[] outside(int[] group) {
    return Arrays.stream(members).filter(i -> Arrays.binarySearch(group, i) < 0).toArray();
  }
}
