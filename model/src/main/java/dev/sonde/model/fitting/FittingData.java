package dev.sonde.model.fitting;

import dev.sonde.model.emulator.DistinctRuns;
import dev.sonde.model.emulator.MixtureComponent;
import dev.sonde.model.emulator.OutputScale;
import dev.sonde.model.emulator.OutputTransform;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.gp.Observations;
import dev.sonde.model.gp.exact.Kriging;
import dev.sonde.model.gp.noise.NoiseShape;
import dev.sonde.model.linalg.Ranking;
import dev.sonde.model.space.Categories;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The runs that one smooth function is fitted to. Its size is the number of distinct points, which
 * is what a fit costs.
 *
 * @param folds for each point, the fold of cross-validation that holds it out
 * @param noiseFactors how much noisier than usual each point is
 * @param censoredAt values that other runs are censored at, which a transform must be able to take;
 *     often none
 */
public record FittingData(
    DistinctRuns runs,
    int[] folds,
    double[] noiseFactors,
    double[] censoredAt,
    Categories categories) {
  public static final int FOLDS = 5;

  public static FittingData of(TrainingSet data) {
    return of(data, Categories.NONE);
  }

  public static FittingData of(TrainingSet data, Categories categories) {
    DistinctRuns runs = DistinctRuns.of(data);
    double[] ones = new double[runs.size()];
    Arrays.fill(ones, 1);
    return new FittingData(runs, folds(runs.points(), categories), ones, new double[0], categories);
  }

  /**
   * In turn. Points that differ only in their fidelity share a fold, and those at the top level are
   * dealt first.
   */
  private static int[] folds(double[][] points, Categories categories) {
    Map<Long, Integer> known = new HashMap<>();
    int[] folds = new int[points.length];
    for (int i :
        Ranking.ascending(
            Arrays.stream(points)
                .mapToDouble(point -> categories.isTop(point) ? 0 : 1)
                .toArray())) {
      double[] place =
          categories.fidelity().map(fidelity -> fidelity.at(0, points[i])).orElse(points[i]);
      folds[i] = known.computeIfAbsent(DistinctRuns.key(place), key -> known.size() % FOLDS);
    }
    return folds;
  }

  /** Whether the point is at the top level of any fidelity. */
  public boolean isTop(int point) {
    return categories.isTop(points()[point]);
  }

  public int size() {
    return runs.size();
  }

  public int dimension() {
    return runs.dimension();
  }

  public double[][] points() {
    return runs.points();
  }

  /** Of every run. */
  public double[] values() {
    return runs.allValues();
  }

  public boolean isConstant() {
    return Arrays.stream(values()).allMatch(value -> value == runs.values()[0][0]);
  }

  public FittingData subset(int[] kept) {
    return new FittingData(
        runs.subset(kept),
        Arrays.stream(kept).map(i -> folds[i]).toArray(),
        Arrays.stream(kept).mapToDouble(i -> noiseFactors[i]).toArray(),
        censoredAt,
        categories);
  }

  /** At most so many points. */
  public FittingData thinned(int most) {
    return size() <= most ? this : subset(Points.scattered(size(), most));
  }

  /** The points that are not in this fold. */
  public int[] outside(int fold) {
    return IntStream.range(0, size()).filter(i -> folds[i] != fold).toArray();
  }

  public FittingData withNoise(NoiseShape shape) {
    return withNoiseFactors(Arrays.stream(points()).mapToDouble(shape.function()).toArray());
  }

  FittingData withNoiseFactors(double[] factors) {
    return new FittingData(runs, folds, factors, censoredAt, categories);
  }

  public FittingData censoredAt(double... values) {
    return new FittingData(runs, folds, noiseFactors, values, categories);
  }

  boolean admits(OutputTransform transform) {
    return transform.admits(values()) && transform.admits(censoredAt);
  }

  Observations observations(OutputScale scale) {
    return runs.observations(scale).withNoiseFactors(noiseFactors);
  }

  /** The component's process, having seen these runs. */
  Kriging kriging(MixtureComponent component) {
    return Kriging.of(
        component.kernel(), component.noise(), component.trend(), observations(component.scale()));
  }
}
