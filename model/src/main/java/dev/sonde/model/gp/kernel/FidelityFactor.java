package dev.sonde.model.gp.kernel;

import dev.sonde.model.gp.Hyperparameter;
import dev.sonde.model.gp.Regression;
import dev.sonde.model.linalg.RowOps;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.space.Fidelity;
import dev.sonde.model.space.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Co-kriging over the levels of a {@link Fidelity}, after Kennedy and O'Hagan (2000). Each level
 * adds a process u of its own to multiples of those below it: fₗ = Σⱼ aₗⱼuⱼ + bₗ over j ≤ l, where
 * aₗⱼ = ρₗⱼAⱼ, ρₗₗ = A₀ = 1, and bₗ is a constant with the standard deviation Bₗ. So r = Σⱼ
 * aₗⱼaₘⱼrⱼ, plus Bₗ² where l = m. Unlike theirs, a level may draw on any lower one, so that a
 * useless level does not cut off those below it.
 *
 * <p>A level may also add an unknown multiple of a covariate g(x), with the standard deviation Cₗ.
 * For a field's mode, g is the leading mode's coefficient: a level that scales each cell by a
 * factor of its own moves variation from that mode into the others.
 *
 * <p>A point's features are those of each part in turn, then g, then its level.
 */
public final class FidelityFactor implements KernelFactor {
  /**
   * The priors of ρ, and of ln A, ln B and ln C: a level is expected to differ little from those
   * below.
   */
  private static final double RHO_SD = 2;

  private static final double LOG_SIZE = -1.5;
  private static final double LOG_SIZE_SD = 2.5;

  private final Fidelity fidelity;
  private final List<ProductKernel> parts;
  private final Optional<Regression> covariate;

  /** For each level above the first: ln A, ln B, ln C, then ρ for each level below it. */
  private final double[] coupling;

  private final double[][] loadings;
  private final double[] offsetVariances;
  private final double[] slopeVariances;
  private final int partWidth;

  private FidelityFactor(
      Fidelity fidelity,
      List<ProductKernel> parts,
      Optional<Regression> covariate,
      double[] coupling) {
    this.covariate = covariate;
    this.fidelity = fidelity;
    this.parts = parts;
    this.coupling = coupling;
    int levels = fidelity.levels();
    partWidth = parts.get(0).width();
    loadings = new double[levels][levels];
    offsetVariances = new double[levels];
    slopeVariances = new double[levels];
    loadings[0][0] = 1;
    for (int l = 1; l < levels; l++) {
      loadings[l][l] = Math.exp(coupling[start(l)]);
      offsetVariances[l] = Math.exp(2 * coupling[start(l) + 1]);
      slopeVariances[l] = Math.exp(2 * coupling[start(l) + 2]);
      for (int j = 0; j < l; j++) {
        loadings[l][j] = coupling[start(l) + 3 + j] * loadings[j][j];
      }
    }
  }

  /** With this kernel, which must be blind to the level, for every part. */
  public static FidelityFactor of(
      Fidelity fidelity, ProductKernel part, Optional<Regression> covariate) {
    return new FidelityFactor(
        fidelity,
        Collections.nCopies(fidelity.levels(), part),
        covariate,
        couplingParameters(fidelity).stream().mapToDouble(Hyperparameter::start).toArray());
  }

  /** With every ρ at 0, so that no level says anything of another. */
  public FidelityFactor uncoupled() {
    double[] others = coupling.clone();
    for (int l = 1; l < parts.size(); l++) {
      Arrays.fill(others, start(l) + 3, start(l + 1), 0);
    }
    return new FidelityFactor(fidelity, parts, covariate, others);
  }

  public boolean isCoupled() {
    return !Arrays.equals(coupling, uncoupled().coupling);
  }

  public static boolean isRho(Hyperparameter parameter) {
    return parameter.name().startsWith("rho ");
  }

  /** Where a level's values begin in {@link #coupling}. */
  private static int start(int level) {
    return (level - 1) * (level + 6) / 2;
  }

  public Fidelity fidelity() {
    return fidelity;
  }

  public Optional<Regression> covariate() {
    return covariate;
  }

  /** Each level's kernel; a, by level and part; and B² and C², by level. */
  public record Parts(
      List<ProductKernel> kernels,
      double[][] loadings,
      double[] offsetVariances,
      double[] slopeVariances) {}

  public Parts parts() {
    return new Parts(parts, loadings, offsetVariances, slopeVariances);
  }

  /** The kernel of the lowest level. */
  public ProductKernel base() {
    return parts.get(0);
  }

  @Override
  public boolean covers(int input) {
    return true;
  }

  @Override
  public int width() {
    return parts.size() * partWidth + 2;
  }

  @Override
  public double[] features(double[] point) {
    double[] features = new double[width()];
    for (int j = 0; j < parts.size(); j++) {
      System.arraycopy(parts.get(j).features(point), 0, features, j * partWidth, partWidth);
    }
    features[features.length - 2] = covariate.map(g -> g.at(point)).orElse(0.0);
    features[features.length - 1] = fidelity.levelOf(point);
    return features;
  }

  @Override
  public boolean hasUnitVariance() {
    return false;
  }

  @Override
  public double variance(double[] features) {
    int level = (int) features[features.length - 1];
    return Vectors.square(loadings[level])
        + offsetVariances[level]
        + slopeVariances[level] * Math.pow(features[features.length - 2], 2);
  }

  @Override
  public void correlations(double[][] columns, int count, double[] features, double[] row) {
    int level = (int) features[features.length - 1];
    double[] levels = columns[features.length - 1];
    double[] covariates = columns[features.length - 2];
    double slope = slopeVariances[level] * features[features.length - 2];
    for (int i = 0; i < count; i++) {
      row[i] = levels[i] == level ? offsetVariances[level] + slope * covariates[i] : 0;
    }
    double[] own = new double[count];
    for (int j = 0; j <= level; j++) {
      parts
          .get(j)
          .correlations(
              columnsOf(j, columns),
              count,
              Arrays.copyOfRange(features, j * partWidth, (j + 1) * partWidth),
              own);
      for (int i = 0; i < count; i++) {
        row[i] += loadings[level][j] * loadings[(int) levels[i]][j] * own[i];
      }
    }
  }

  @Override
  public void addInputGradient(
      double[] point, double[][] columns, double[] weights, double[] gradient) {
    int level = fidelity.levelOf(point);
    double[] levels = columns[columns.length - 1];
    for (int j = 0; j <= level; j++) {
      double[] scaled = new double[weights.length];
      for (int i = 0; i < scaled.length; i++) {
        scaled[i] = weights[i] * loadings[level][j] * loadings[(int) levels[i]][j];
      }
      RowOps.addScaled(
          gradient,
          1,
          parts.get(j).inputGradient(point, columnsOf(j, columns), scaled),
          gradient.length);
    }
    double sum =
        IntStream.range(0, weights.length)
            .filter(i -> levels[i] == level)
            .mapToDouble(i -> weights[i] * columns[columns.length - 2][i])
            .sum();
    covariate.ifPresent(
        g ->
            RowOps.addScaled(
                gradient, slopeVariances[level] * sum, g.gradient(point), gradient.length));
  }

  @Override
  public void addVarianceGradient(double[] point, double[] gradient) {
    covariate.ifPresent(
        g ->
            RowOps.addScaled(
                gradient,
                2 * slopeVariances[fidelity.levelOf(point)] * g.at(point),
                g.gradient(point),
                gradient.length));
  }

  /**
   * Runs that differ only in their level: a new point has none of them, so they are left out
   * together.
   */
  @Override
  public List<int[]> siblings(double[][] columns) {
    Map<List<Long>, List<Integer>> groups = new LinkedHashMap<>();
    for (int i = 0; i < columns[0].length; i++) {
      // Rounding hides the level's own coordinate, whose feature is all but 0.
      List<Long> key =
          Arrays.stream(ProductKernel.featuresAt(columns, i), 0, partWidth)
              .mapToObj(feature -> Math.round(feature * 0x1p30))
              .toList();
      groups.computeIfAbsent(key, any -> new ArrayList<>()).add(i);
    }
    return groups.values().stream()
        .filter(group -> group.size() > 1 && group.size() <= fidelity.levels())
        .map(group -> group.stream().mapToInt(i -> i).toArray())
        .toList();
  }

  /** Those of each part in turn, then the coupling's. */
  @Override
  public List<Hyperparameter> hyperparameters() {
    return Stream.concat(
            IntStream.range(0, parts.size())
                .boxed()
                .flatMap(j -> parts.get(j).hyperparameters().stream().map(own -> own.inPart(j))),
            couplingParameters(fidelity).stream())
        .toList();
  }

  /** ln C, which has no effect without a covariate. */
  public static Hyperparameter slope(int input) {
    return Hyperparameter.normal("slope", input, LOG_SIZE, LOG_SIZE_SD);
  }

  private static List<Hyperparameter> couplingParameters(Fidelity fidelity) {
    List<Hyperparameter> all = new ArrayList<>();
    int input = fidelity.input();
    for (int l = 1; l < fidelity.levels(); l++) {
      all.add(Hyperparameter.normal("amplitude", input, LOG_SIZE, LOG_SIZE_SD).inPart(l));
      all.add(Hyperparameter.normal("offset", input, LOG_SIZE, LOG_SIZE_SD).inPart(l));
      all.add(slope(input).inPart(l));
      for (int j = 0; j < l; j++) {
        all.add(Hyperparameter.normal("rho " + j, input, 1, RHO_SD).inPart(l));
      }
    }
    return all;
  }

  @Override
  public double[] values() {
    return Vectors.join(
        parts.stream().map(ProductKernel::values).flatMapToDouble(Arrays::stream).toArray(),
        coupling);
  }

  @Override
  public FidelityFactor withValues(double[] values) {
    int each = (values.length - coupling.length) / parts.size();
    return new FidelityFactor(
        fidelity,
        IntStream.range(0, parts.size())
            .mapToObj(
                j -> parts.get(j).withValues(Arrays.copyOfRange(values, j * each, (j + 1) * each)))
            .toList(),
        covariate,
        Arrays.copyOfRange(values, parts.size() * each, values.length));
  }

  @Override
  public double[] hyperparameterGradient(
      double[][] points, double[][] columns, double[][] correlations, double[][] weights) {
    int[] levels =
        Arrays.stream(columns[columns.length - 1]).mapToInt(level -> (int) level).toArray();
    double[] gradient = new double[0];
    double[][] byLoading = new double[parts.size()][parts.size()];
    for (int j = 0; j < parts.size(); j++) {
      gradient =
          Vectors.join(gradient, partGradient(j, points, columns, levels, weights, byLoading));
    }
    double[] covariates = columns[columns.length - 2];
    double[] byCoupling = new double[coupling.length];
    for (int l = 1; l < parts.size(); l++) {
      for (int above = l; above < parts.size(); above++) {
        byCoupling[start(l)] += byLoading[above][l] * loadings[above][l];
      }
      for (int j = 0; j < l; j++) {
        byCoupling[start(l) + 3 + j] = byLoading[l][j] * loadings[j][j];
      }
    }
    for (int i = 0; i < levels.length; i++) {
      for (int k = 0; k <= i && levels[i] > 0; k++) {
        if (levels[k] == levels[i]) {
          double weight = (k == i ? 1 : 2) * weights[i][k];
          byCoupling[start(levels[i]) + 1] += weight * offsetVariances[levels[i]];
          byCoupling[start(levels[i]) + 2] +=
              weight * slopeVariances[levels[i]] * covariates[i] * covariates[k];
        }
      }
    }
    return Vectors.join(gradient, byCoupling);
  }

  /**
   * Over the runs at that level and above, which are often few. Also fills in the derivatives by
   * the part's loadings.
   */
  private double[] partGradient(
      int part,
      double[][] points,
      double[][] columns,
      int[] levels,
      double[][] weights,
      double[][] byLoading) {
    ProductKernel kernel = parts.get(part);
    int[] rows = IntStream.range(0, levels.length).filter(i -> levels[i] >= part).toArray();
    double[][] own =
        Arrays.stream(columnsOf(part, columns))
            .map(column -> Arrays.stream(rows).mapToDouble(i -> column[i]).toArray())
            .toArray(double[][]::new);
    double[][] triangle = kernel.triangle(own);
    double[][] scaled = new double[rows.length][];
    for (int i = 0; i < rows.length; i++) {
      scaled[i] = new double[i + 1];
      int first = levels[rows[i]];
      for (int k = 0; k <= i; k++) {
        int second = levels[rows[k]];
        double weight = weights[rows[i]][rows[k]];
        scaled[i][k] = weight * loadings[first][part] * loadings[second][part];
        double term = (k == i ? 0.5 : 1) * weight * triangle[i][k];
        byLoading[first][part] += term * loadings[second][part];
        byLoading[second][part] += term * loadings[first][part];
      }
    }
    return kernel.hyperparameterGradient(Points.pick(points, rows), own, triangle, scaled);
  }

  @Override
  public KernelFactor along(int input) {
    return base().factors().get(0).along(input);
  }

  private double[][] columnsOf(int part, double[][] columns) {
    return Arrays.copyOfRange(columns, part * partWidth, (part + 1) * partWidth);
  }
}
