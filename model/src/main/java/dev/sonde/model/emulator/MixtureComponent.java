package dev.sonde.model.emulator;

import dev.sonde.model.Limits;
import dev.sonde.model.gp.GaussianProcess;
import dev.sonde.model.gp.Observations;
import dev.sonde.model.gp.ProcessVariance;
import dev.sonde.model.gp.Trend;
import dev.sonde.model.gp.exact.Kriging;
import dev.sonde.model.gp.kernel.CategoryFactor;
import dev.sonde.model.gp.kernel.FidelityFactor;
import dev.sonde.model.gp.kernel.Kernels;
import dev.sonde.model.gp.kernel.LocalFeatureFactor;
import dev.sonde.model.gp.kernel.LocalWindow;
import dev.sonde.model.gp.kernel.ProductKernel;
import dev.sonde.model.gp.kernel.RidgeFactor;
import dev.sonde.model.gp.kernel.StationaryFactor;
import dev.sonde.model.gp.noise.NoiseModel;
import dev.sonde.model.gp.noise.Nugget;
import dev.sonde.model.gp.vecchia.Vecchia;
import dev.sonde.model.space.Fidelity;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * All that defines one process of a mixture, apart from the runs.
 *
 * @param calibration a factor on the process variance; 1 leaves the model's own error bars
 * @param regime the one that it emulates, from 0
 * @param vecchia empty for an exact process
 * @param kept present if the mixture has been pruned
 */
public record MixtureComponent(
    double weight,
    OutputScale scale,
    ProductKernel kernel,
    NoiseModel noise,
    Trend trend,
    ProcessVariance variance,
    double calibration,
    int regime,
    Optional<Vecchia.Tuning> vecchia,
    Optional<MixturePruning.Kept> kept) {

  public MixtureComponent(
      double weight,
      OutputScale scale,
      ProductKernel kernel,
      NoiseModel noise,
      Trend trend,
      ProcessVariance variance) {
    this(weight, scale, kernel, noise, trend, variance, 1, 0, Optional.empty(), Optional.empty());
  }

  /** With typical hyper-parameters, for values that say nothing of them or have not been fitted. */
  static MixtureComponent provisional(double[] values, int dimension) {
    double[] lengthScales = new double[dimension];
    Arrays.fill(lengthScales, Emulator.typicalLengthScale(dimension));
    // One run has no spread, so its own size stands in for that of the error.
    ProcessVariance variance =
        values.length == 1 ? new ProcessVariance.Known(1) : new ProcessVariance.Integrated();
    return new MixtureComponent(
        1,
        OutputScale.of(OutputTransform.NONE, values),
        ProductKernel.stationary(Kernels.MATERN52, lengthScales),
        new Nugget(1e-8),
        Trend.CONSTANT,
        variance);
  }

  /** Builds the process from its parameters. This is where the kind of process is chosen. */
  GaussianProcess process(NoiseModel shaped, Observations seen) {
    // Runs may have come since the fit, or there has been none.
    return vecchia.isPresent() || seen.size() > Limits.EXACT_POINTS
        ? Vecchia.of(kernel, shaped, trend, seen, vecchia.orElse(Vecchia.Tuning.UNTRIED))
        : Kriging.of(kernel, shaped, trend, seen);
  }

  public MixtureComponent weighted(double factor) {
    return new MixtureComponent(
        factor * weight, scale, kernel, noise, trend, variance, calibration, regime, vecchia, kept);
  }

  /** With its variance multiplied by this factor. */
  public MixtureComponent calibrated(double factor) {
    return new MixtureComponent(
        weight, scale, kernel, noise, trend, variance, factor * calibration, regime, vecchia, kept);
  }

  MixtureComponent keptAs(Optional<MixturePruning.Kept> other) {
    return new MixtureComponent(
        weight, scale, kernel, noise, trend, variance, calibration, regime, vecchia, other);
  }

  public MixtureComponent inRegime(int index) {
    return new MixtureComponent(
        weight, scale, kernel, noise, trend, variance, calibration, index, vecchia, kept);
  }

  /** As a regime's only process, which is a {@link Vecchia} one. */
  public MixtureComponent asVecchia(Vecchia.Tuning tuning, ProcessVariance known) {
    return new MixtureComponent(
        1, scale, kernel, noise, trend, known, 1, regime, Optional.of(tuning), Optional.empty());
  }

  /** The linear combinations of the inputs that it mostly depends on, if it is a ridge. */
  public Optional<double[][]> ridge() {
    return kernel.factors().get(0) instanceof RidgeFactor ridge
        ? Optional.of(ridge.directions())
        : Optional.empty();
  }

  /** Where it varies faster, if it has a local feature. */
  public Optional<LocalWindow> window() {
    return kernel.factors().get(0) instanceof LocalFeatureFactor local
        ? Optional.of(local.window())
        : Optional.empty();
  }

  public Optional<Fidelity> fidelity() {
    return kernel.factors().get(0) instanceof FidelityFactor levels
        ? Optional.of(levels.fidelity())
        : Optional.empty();
  }

  /** The kernel itself, or that of its lowest level of fidelity. */
  static ProductKernel base(ProductKernel kernel) {
    return kernel.factors().get(0) instanceof FidelityFactor levels ? levels.base() : kernel;
  }

  /** A factor for each input without an order. */
  public List<CategoryFactor> categories() {
    return base(kernel).factors().stream()
        .filter(CategoryFactor.class::isInstance)
        .map(CategoryFactor.class::cast)
        .toList();
  }

  /** The families of the kernel's stationary factors, as the study file spells them. */
  public String kernelName() {
    return stationaryFactors(kernel)
        .map(factor -> factor.family().name())
        .distinct()
        .collect(Collectors.joining(" × "));
  }

  /** The curvature of one input's warp; 0 if the input is not warped. */
  public double warp(int input) {
    return stationaryFactors(kernel.along(input))
        .mapToDouble(factor -> factor.curvatures()[0])
        .findFirst()
        .orElse(0);
  }

  static Stream<StationaryFactor> stationaryFactors(ProductKernel kernel) {
    return base(kernel).factors().stream()
        .map(factor -> factor instanceof LocalFeatureFactor local ? local.background() : factor)
        .filter(StationaryFactor.class::isInstance)
        .map(StationaryFactor.class::cast);
  }
}
