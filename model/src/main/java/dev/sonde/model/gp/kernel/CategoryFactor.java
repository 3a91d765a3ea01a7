package dev.sonde.model.gp.kernel;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.sonde.model.gp.Hyperparameter;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.space.Category;
import dev.sonde.model.space.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The correlation between the levels of one {@link Category}, as in a latent-variable Gaussian
 * process. Level a lies at zₐ in a latent space, and also a fixed way along an axis of its own:
 * r(a, b) = exp(−(sₐ + s_b + |zₐ − z_b|²) / 2ℓ²) for a ≠ b. The prior draws each z to the origin,
 * where all levels are equally alike, so a level with few runs borrows from all the others. The
 * axes of their own fix the scale of z, which a shorter ℓ could otherwise free from its prior.
 *
 * <p>A point's one feature is the index of its level.
 */
public final class CategoryFactor implements KernelFactor {
  /** The length scale that makes a {@link StationaryFactor} blind to a category's coordinate. */
  public static final double IGNORED = 1e60;

  private static final int MOST_AXES = 3;

  /**
   * The distance between two levels at the same z. With no latent axes it is 1. A shorter one fits
   * exact outputs a little better, and noisy ones worse and more slowly.
   */
  private static final double OWN_DISTANCE = 0.2;

  /**
   * The factor as plain data.
   *
   * @param latent z, by level and axis
   * @param unseen the levels that had no run when z was fitted
   */
  public record Parameters(
      @JsonProperty("input") int input,
      @JsonProperty("lengthScale") double lengthScale,
      @JsonProperty("latent") double[][] latent,
      @JsonProperty("unseen") List<Integer> unseen) {}

  private final Parameters parameters;
  private final int levels;
  private final int axes;

  /** −ln r, by pair of levels. */
  private final double[][] exponents;

  private final double[][] table;

  public CategoryFactor(Parameters parameters) {
    this.parameters = parameters;
    double[][] latent = parameters.latent;
    levels = latent.length;
    axes = latent[0].length;
    double[] own = new double[levels];
    Arrays.fill(own, axes == 0 ? 0.5 : OWN_DISTANCE * OWN_DISTANCE / 2);
    // An unseen level is at the origin only for want of runs: it is as far out as the others are.
    parameters.unseen.forEach(level -> own[level] += meanSquare());
    exponents = new double[levels][levels];
    table = new double[levels][levels];
    for (int a = 0; a < levels; a++) {
      for (int b = 0; b < levels; b++) {
        double square = a == b ? 0 : own[a] + own[b] + Points.squaredDistance(latent[a], latent[b]);
        exponents[a][b] = square / (2 * parameters.lengthScale * parameters.lengthScale);
        table[a][b] = Math.exp(-exponents[a][b]);
      }
    }
  }

  /** With all levels equally alike. The points are those that it is to be fitted to. */
  public static CategoryFactor of(int input, int levels, double lengthScale, double[][] points) {
    return of(
        input, levels, levels == 2 ? 0 : Math.min(MOST_AXES, levels - 1), lengthScale, points);
  }

  /** The same, with so many latent axes; with none, the levels stay equally alike. */
  public static CategoryFactor of(
      int input, int levels, int axes, double lengthScale, double[][] points) {
    Set<Integer> seen =
        Arrays.stream(points)
            .map(point -> Category.indexAt(point[input], levels))
            .collect(Collectors.toSet());
    return new CategoryFactor(
        new Parameters(
            input,
            lengthScale,
            new double[levels][axes],
            IntStream.range(0, levels).boxed().filter(level -> !seen.contains(level)).toList()));
  }

  /** Of |z|, over the levels that were seen. */
  private double meanSquare() {
    return IntStream.range(0, levels)
        .filter(level -> !parameters.unseen.contains(level))
        .mapToDouble(level -> Vectors.square(parameters.latent[level]))
        .average()
        .orElse(0);
  }

  public Parameters parameters() {
    return parameters;
  }

  /** Between the levels with these indices. */
  public double correlation(int first, int second) {
    return table[first][second];
  }

  @Override
  public boolean covers(int input) {
    return input == parameters.input;
  }

  @Override
  public int width() {
    return 1;
  }

  @Override
  public double[] features(double[] point) {
    return new double[] {Category.indexAt(point[parameters.input], levels)};
  }

  /** Its place in the latent space, and on the axes of the levels' own. */
  @Override
  public double[] coordinates(double[] point) {
    int level = Category.indexAt(point[parameters.input], levels);
    double[] own = new double[levels];
    own[level] = (axes == 0 ? 1 : OWN_DISTANCE) / Math.sqrt(2);
    return Vectors.times(1 / parameters.lengthScale, Vectors.join(parameters.latent[level], own));
  }

  @Override
  public void correlations(double[][] columns, int count, double[] features, double[] row) {
    double[] byLevel = table[(int) features[0]];
    double[] column = columns[0];
    for (int j = 0; j < count; j++) {
      row[j] = byLevel[(int) column[j]];
    }
  }

  @Override
  public void addInputGradient(
      double[] point, double[][] columns, double[] weights, double[] gradient) {
    // Levels have no order, so there is no slope.
  }

  /** ℓ, then z level by level. */
  @Override
  public List<Hyperparameter> hyperparameters() {
    List<Hyperparameter> all = new ArrayList<>();
    all.add(Hyperparameter.lengthScale("length between levels", parameters.input));
    for (int i = 0; i < levels * axes; i++) {
      all.add(Hyperparameter.weight("level " + i / axes + " axis " + i % axes, parameters.input));
    }
    return all;
  }

  @Override
  public double[] values() {
    return DoubleStream.concat(
            DoubleStream.of(parameters.lengthScale),
            Arrays.stream(parameters.latent).flatMapToDouble(Arrays::stream))
        .toArray();
  }

  @Override
  public CategoryFactor withValues(double[] values) {
    double[][] latent = new double[levels][];
    Arrays.setAll(latent, a -> Arrays.copyOfRange(values, 1 + a * axes, 1 + (a + 1) * axes));
    return new CategoryFactor(
        new Parameters(parameters.input, values[0], latent, parameters.unseen));
  }

  /**
   * The weights are first summed by pair of levels, after which the cost does not depend on the
   * runs. No point may have an unseen level.
   */
  @Override
  public double[] hyperparameterGradient(
      double[][] points, double[][] columns, double[][] correlations, double[][] weights) {
    double[] column = columns[0];
    double[][] sums = new double[levels][levels];
    for (int i = 0; i < points.length; i++) {
      double[] byLevel = sums[(int) column[i]];
      for (int j = 0; j < i; j++) {
        byLevel[(int) column[j]] += weights[i][j];
      }
    }
    double[] gradient = new double[1 + levels * axes];
    double squaredLength = parameters.lengthScale * parameters.lengthScale;
    for (int a = 0; a < levels; a++) {
      for (int b = 0; b < a; b++) {
        double weight = (sums[a][b] + sums[b][a]) * table[a][b];
        gradient[0] += 2 * weight * exponents[a][b];
        for (int k = 0; k < axes; k++) {
          double pull =
              weight * (parameters.latent[a][k] - parameters.latent[b][k]) / squaredLength;
          gradient[1 + a * axes + k] -= pull;
          gradient[1 + b * axes + k] += pull;
        }
      }
    }
    return gradient;
  }
}
