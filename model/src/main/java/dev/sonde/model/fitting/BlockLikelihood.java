package dev.sonde.model.fitting;

import dev.sonde.model.compute.Parallel;
import dev.sonde.model.gp.Observations;
import dev.sonde.model.gp.ProcessVariance;
import dev.sonde.model.gp.Trend;
import dev.sonde.model.gp.exact.MarginalLikelihood;
import dev.sonde.model.gp.kernel.ProductKernel;
import dev.sonde.model.gp.noise.NoiseModel;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.mcmc.LogDensity;
import dev.sonde.model.space.KdTree;
import dev.sonde.model.space.NearestPoints;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The likelihood of some blocks of neighbouring runs, which are taken to be independent and to
 * share σ². A sample of the runs is too sparse to show how the output varies between neighbours,
 * which is what a {@link Vecchia} process needs of its hyper-parameters.
 */
final class BlockLikelihood implements LogDensity {
  private static final int BLOCKS = 8;
  private static final int BLOCK_SIZE = 400;

  private final HyperparameterLayout layout;
  private final HyperparameterPriors priors;
  private final List<Observations> blocks;
  private final Parallel parallel;

  /** The blocks lie around a sample of the runs, by the distances of this kernel. */
  BlockLikelihood(
      HyperparameterLayout layout, ProductKernel kernel, Observations seen, Parallel parallel) {
    this.layout = layout;
    this.parallel = parallel;
    priors = new HyperparameterPriors(layout);
    double[][] coordinates =
        Arrays.stream(seen.points()).map(kernel::coordinates).toArray(double[][]::new);
    KdTree tree = new KdTree(coordinates);
    blocks =
        Arrays.stream(Points.scrambled(seen.points()))
            .limit(BLOCKS)
            .mapToObj(
                centre -> {
                  NearestPoints nearest = new NearestPoints(BLOCK_SIZE);
                  tree.search(coordinates[centre], nearest);
                  return seen.subset(nearest.drain());
                })
            .toList();
  }

  @Override
  public double[] lower() {
    return layout.lower();
  }

  @Override
  public double[] upper() {
    return layout.upper();
  }

  /** σ² is at its likeliest, so the gradient need not allow for its change. */
  @Override
  public double at(double[] position, double[] gradient) {
    ProductKernel kernel = layout.kernel(position);
    NoiseModel noise = layout.noise(position);
    List<MarginalLikelihood> parts =
        parallel
            .map(
                blocks.size(),
                b ->
                    MarginalLikelihood.of(
                        kernel,
                        noise,
                        Trend.CONSTANT,
                        new ProcessVariance.Profiled(),
                        blocks.get(b)))
            .stream()
            .flatMap(Optional::stream)
            .toList();
    if (parts.size() < blocks.size()) {
      return Double.NEGATIVE_INFINITY;
    }
    int runs = blocks.stream().flatMapToInt(block -> Arrays.stream(block.counts())).sum();
    double variance = parts.stream().mapToDouble(MarginalLikelihood::squares).sum() / runs;
    layout.pack(
        parallel.map(parts.size(), b -> parts.get(b).at(variance).gradient()).stream()
            .reduce((first, second) -> Vectors.plus(first, 1, second))
            .orElseThrow(),
        gradient);
    double value =
        parts.stream().mapToDouble(part -> part.at(variance).value()).sum()
            - 0.5 * runs * Math.log(variance)
            + priors.logNormal(position, gradient);
    return Double.isFinite(value) ? value : Double.NEGATIVE_INFINITY;
  }
}
