package dev.sonde.model.emulator;

import dev.sonde.model.gp.ProcessVariance;
import dev.sonde.model.gp.Trend;
import dev.sonde.model.gp.exact.Kriging;
import dev.sonde.model.gp.kernel.ProductKernel;
import dev.sonde.model.gp.kernel.StationaryFactor;
import dev.sonde.model.gp.noise.NoiseModel;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * All that defines one process of a mixture, apart from the runs.
 *
 * @param calibration a factor on the process variance; 1 leaves the model's own error bars
 */
public record MixtureComponent(
    double weight,
    OutputScale scale,
    ProductKernel kernel,
    NoiseModel noise,
    Trend trend,
    ProcessVariance variance,
    double calibration) {

  public MixtureComponent(
      double weight,
      OutputScale scale,
      ProductKernel kernel,
      NoiseModel noise,
      Trend trend,
      ProcessVariance variance) {
    this(weight, scale, kernel, noise, trend, variance, 1);
  }

  /** Builds the process from its parameters. This is where the kind of process is chosen. */
  MixtureMember conditionedOn(TrainingSet data) {
    return new MixtureMember(
        this, Kriging.of(kernel, noise, trend, data.points(), scale.toLatent(data.values())));
  }

  public MixtureComponent weighted(double factor) {
    return new MixtureComponent(
        factor * weight, scale, kernel, noise, trend, variance, calibration);
  }

  public MixtureComponent calibrated(double factor) {
    return new MixtureComponent(weight, scale, kernel, noise, trend, variance, factor);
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

  private static Stream<StationaryFactor> stationaryFactors(ProductKernel kernel) {
    return kernel.factors().stream()
        .filter(StationaryFactor.class::isInstance)
        .map(StationaryFactor.class::cast);
  }
}
