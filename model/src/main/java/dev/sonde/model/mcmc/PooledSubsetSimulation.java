package dev.sonde.model.mcmc;

import dev.sonde.model.space.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.PermutationSampler;

/** Independent subset simulations of one set, taken together. */
public record PooledSubsetSimulation(List<SubsetSimulation> replicates) {
  /** With fewer replicates than this, their spread says less than the formula does. */
  private static final int FEWEST = 4;

  public double volume() {
    return replicates.stream().mapToDouble(SubsetSimulation::volume).average().orElseThrow();
  }

  /** The standard error of the volume. */
  public double error() {
    int n = replicates.size();
    double mean = volume();
    return n < FEWEST
        ? Math.sqrt(
                replicates.stream()
                    .mapToDouble(one -> Math.pow(one.volume() * one.relativeError(), 2))
                    .sum())
            / n
        : Math.sqrt(
            replicates.stream().mapToDouble(one -> Math.pow(one.volume() - mean, 2)).sum()
                / (n * (n - 1.0)));
  }

  /** Uniform over the set, in no order: each replicate gives points in proportion to its volume. */
  public SubsetSimulation.Level sample(UniformRandomProvider rng) {
    double density =
        replicates.stream()
            .filter(one -> one.volume() > 0)
            .mapToDouble(one -> one.inside().size() / one.volume())
            .min()
            .orElse(0);
    List<double[]> points = new ArrayList<>();
    List<Double> scores = new ArrayList<>();
    for (SubsetSimulation one : replicates) {
      for (int i = 0; i < one.inside().size(); i++) {
        if (rng.nextDouble() * one.inside().size() < density * one.volume()) {
          points.add(one.inside().points()[i]);
          scores.add(one.inside().scores()[i]);
        }
      }
    }
    int[] order = PermutationSampler.natural(points.size());
    PermutationSampler.shuffle(rng, order);
    return new SubsetSimulation.Level(
        Arrays.stream(order).mapToObj(points::get).toArray(double[][]::new),
        Arrays.stream(order).mapToDouble(scores::get).toArray());
  }

  /** Every point of every level, the least score first. */
  public SubsetSimulation.Level visited() {
    List<SubsetSimulation.Level> levels =
        replicates.stream().flatMap(one -> one.levels().stream()).toList();
    double[][] points =
        levels.stream().flatMap(level -> Arrays.stream(level.points())).toArray(double[][]::new);
    double[] scores =
        levels.stream().flatMapToDouble(level -> Arrays.stream(level.scores())).toArray();
    int[] order =
        IntStream.range(0, scores.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> scores[i]))
            .mapToInt(i -> i)
            .toArray();
    return new SubsetSimulation.Level(
        Points.pick(points, order), Arrays.stream(order).mapToDouble(i -> scores[i]).toArray());
  }

  /** How many points a level has, over all replicates. */
  public int width() {
    return replicates.stream().mapToInt(one -> one.levels().get(0).size()).sum();
  }

  /**
   * Points that are uniform over the cube: the first so many of each replicate. They are not
   * thinned, since every other point of a Sobol sequence fills only half of the cube.
   */
  public double[][] box(int each) {
    return replicates.stream()
        .flatMap(one -> Arrays.stream(one.levels().get(0).points()).limit(each))
        .toArray(double[][]::new);
  }
}
