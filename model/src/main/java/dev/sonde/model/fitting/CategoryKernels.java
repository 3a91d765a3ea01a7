package dev.sonde.model.fitting;

import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.gp.Hyperparameter;
import dev.sonde.model.gp.kernel.CategoryFactor;
import dev.sonde.model.gp.kernel.FidelityFactor;
import dev.sonde.model.gp.kernel.KernelFactor;
import dev.sonde.model.gp.kernel.KernelFamily;
import dev.sonde.model.gp.kernel.ProductKernel;
import dev.sonde.model.gp.kernel.StationaryFactor;
import dev.sonde.model.gp.noise.LevelNoise;
import dev.sonde.model.gp.noise.NoiseModel;
import dev.sonde.model.gp.noise.Nugget;
import dev.sonde.model.space.Categories;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The kernel of inputs among which are categories: the usual stationary factor, blind to them,
 * times a {@link CategoryFactor} for each. A {@link FidelityFactor} has one such kernel for each
 * level.
 */
final class CategoryKernels {
  private CategoryKernels() {}

  /** The points are those that it is to be fitted to. */
  static ProductKernel of(KernelFamily family, Categories categories, double[][] points) {
    double typical = Emulator.typicalLengthScale(points[0].length);
    double[] lengths = new double[points[0].length];
    Arrays.setAll(lengths, k -> categories.has(k) ? CategoryFactor.IGNORED : typical);
    List<KernelFactor> factors = new ArrayList<>(List.of(StationaryFactor.over(family, lengths)));
    categories
        .unordered()
        .counts()
        .forEach((input, levels) -> factors.add(CategoryFactor.of(input, levels, typical, points)));
    return new ProductKernel(factors);
  }

  /** The same, for each level of any fidelity. */
  static ProductKernel of(ModelStructure structure, StructureSettings known, double[][] points) {
    ProductKernel kernel = of(structure.kernel(), known.categories(), points);
    return known
        .categories()
        .fidelity()
        .map(fidelity -> FidelityFactor.of(fidelity, kernel, known.covariate()))
        .map(
            levels ->
                new ProductKernel(List.of(structure.uncoupled() ? levels.uncoupled() : levels)))
        .orElse(kernel);
  }

  static NoiseModel noise(Categories categories, double nugget) {
    return categories
        .fidelity()
        .<NoiseModel>map(fidelity -> LevelNoise.of(fidelity, nugget))
        .orElse(new Nugget(nugget));
  }

  /** Whether it is the stationary factor's length scale or warp for a category: never fitted. */
  static boolean isIdle(Hyperparameter parameter, Categories categories) {
    int input = parameter.input();
    return categories.has(input)
        && (parameter.inPart(0).equals(Hyperparameter.lengthScale(input))
            || parameter.role() == Hyperparameter.Role.WARP);
  }

  /**
   * Whether some levels have latent coordinates. Any turn or reflection of those fits equally well,
   * so chains over them cannot be seen to converge.
   */
  static boolean hasLatentAxes(Categories categories) {
    return categories.unordered().mostLevels() > 2;
  }
}
