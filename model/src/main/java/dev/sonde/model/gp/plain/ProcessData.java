package dev.sonde.model.gp.plain;

import dev.sonde.model.gp.GaussianProcess;
import dev.sonde.model.gp.Regression;
import dev.sonde.model.gp.Trend;
import dev.sonde.model.gp.exact.Kriging;
import dev.sonde.model.gp.exact.KrigingMean;
import dev.sonde.model.gp.kernel.CategoryFactor;
import dev.sonde.model.gp.kernel.FidelityFactor;
import dev.sonde.model.gp.kernel.KernelExpansion;
import dev.sonde.model.gp.kernel.KernelFactor;
import dev.sonde.model.gp.kernel.LocalFeatureFactor;
import dev.sonde.model.gp.kernel.LocalWindow;
import dev.sonde.model.gp.kernel.ProductKernel;
import dev.sonde.model.gp.kernel.RidgeFactor;
import dev.sonde.model.gp.kernel.StationaryFactor;
import dev.sonde.model.gp.vecchia.Vecchia;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.space.Category;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A process as plain data, from which another program can predict: maps, lists, arrays, texts and
 * numbers.
 */
public final class ProcessData {
  /**
   * A larger Cholesky factor would take megabytes, and is worked out again from K's diagonal, at
   * the cost of some digits.
   */
  private static final int LARGEST_FACTOR = 300;

  private ProcessData() {}

  public static Map<String, Object> of(GaussianProcess process) {
    if (process instanceof Vecchia vecchia) {
      Vecchia.Parts parts = vecchia.parts();
      return object(
          "neighbours",
          parts.tuning().neighbours(),
          "exponent",
          parts.tuning().exponent(),
          "mean",
          of(parts.mean()),
          "points",
          parts.points(),
          "residuals",
          parts.residuals(),
          "variances",
          parts.variances());
    }
    Kriging.Parts parts = ((Kriging) process).parts();
    List<double[]> rows =
        IntStream.range(0, process.size())
            .mapToObj(i -> Arrays.copyOf(parts.factor().row(i), i + 1))
            .toList();
    return object(
        "jitter",
        parts.jitter(),
        "mean",
        of(parts.mean()),
        "factor",
        rows.size() <= LARGEST_FACTOR
            ? rows.stream().flatMapToDouble(Arrays::stream).toArray()
            : null,
        "diagonal",
        rows.stream().mapToDouble(Vectors::square).toArray(),
        "trend",
        parts.trend());
  }

  /** An ordered map, from keys and values in turn. A value may be null. */
  public static Map<String, Object> object(@Nullable Object... pairs) {
    Map<String, Object> object = new LinkedHashMap<>();
    for (int i = 0; i < pairs.length; i += 2) {
      object.put(String.valueOf(pairs[i]), pairs[i + 1]);
    }
    return object;
  }

  private static Map<String, Object> of(ProductKernel kernel) {
    return kernel.factors().size() == 1
        ? factor(kernel.factors().get(0))
        : object(
            "kind",
            "product",
            "factors",
            kernel.factors().stream().map(ProcessData::factor).toList());
  }

  private static Map<String, Object> of(KrigingMean mean) {
    return object(
        "kernel",
        of(mean.kernel()),
        "runs",
        mean.columns(),
        "weights",
        mean.weights(),
        "trend",
        of(new Regression(mean.trend(), mean.coefficients())));
  }

  public static Map<String, Object> of(KernelExpansion expansion) {
    ProductKernel kernel =
        ProductKernel.stationary(KernelExpansion.FAMILY, expansion.lengthScales());
    return of(
        new KrigingMean(
            kernel,
            kernel.columns(expansion.points()),
            expansion.weights(),
            Trend.CONSTANT,
            new double[] {expansion.constant()}));
  }

  private static Map<String, Object> of(Regression regression) {
    List<Trend.Term> terms = regression.trend().terms();
    return object(
        "inputs",
        terms.stream().map(Trend.Term::inputs).toList(),
        "harmonics",
        terms.stream().map(Trend.Term::harmonic).toList(),
        "coefficients",
        regression.coefficients());
  }

  private static Map<String, Object> factor(KernelFactor factor) {
    if (factor instanceof StationaryFactor own) {
      return object(
          "kind",
          "stationary",
          "family",
          own.family().name(),
          "power",
          own.family().power().orElse(Double.NaN),
          "inputs",
          Arrays.stream(own.inputs()).boxed().toList(),
          "length_scales",
          own.lengthScales(),
          "warps",
          own.curvatures());
    }
    if (factor instanceof RidgeFactor own) {
      return object(
          "kind",
          "ridge",
          "family",
          own.family().name(),
          "power",
          own.family().power().orElse(Double.NaN),
          "directions",
          own.directions());
    }
    if (factor instanceof CategoryFactor own) {
      return category(own);
    }
    if (factor instanceof LocalFeatureFactor own) {
      LocalWindow window = own.window();
      return object(
          "kind",
          "local",
          "background",
          factor(own.background()),
          "centre",
          window.centre(),
          "log_radii",
          window.logRadii(),
          "log_amplitude",
          window.logAmplitude(),
          "log_tail",
          window.logTail(),
          "log_detail",
          window.logDetail());
    }
    if (factor instanceof FidelityFactor own) {
      FidelityFactor.Parts parts = own.parts();
      return object(
          "kind",
          "fidelity",
          "input",
          own.fidelity().input(),
          "kernels",
          parts.kernels().stream().map(ProcessData::of).toList(),
          "loadings",
          parts.loadings(),
          "offset_variances",
          parts.offsetVariances(),
          "slope_variances",
          parts.slopeVariances(),
          "covariate",
          own.covariate().map(ProcessData::of).orElse(null));
    }
    throw new IllegalArgumentException(
        "there is no plain form of " + factor.getClass().getSimpleName());
  }

  private static Map<String, Object> category(CategoryFactor factor) {
    int input = factor.parameters().input();
    int levels = factor.parameters().latent().length;
    double[][] correlations = new double[levels][levels];
    double[][] coordinates = new double[levels][];
    for (int a = 0; a < levels; a++) {
      int level = a;
      Arrays.setAll(correlations[a], b -> factor.correlation(level, b));
      double[] point = new double[input + 1];
      point[input] = Category.centre(a, levels);
      coordinates[a] = factor.coordinates(point);
    }
    return object(
        "kind",
        "category",
        "input",
        input,
        "correlations",
        correlations,
        "coordinates",
        coordinates);
  }
}
