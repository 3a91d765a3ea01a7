package dev.sonde.model.emulator;

import dev.sonde.model.gp.ProcessVariance;
import dev.sonde.model.gp.Trend;
import dev.sonde.model.gp.kernel.Correlation;

/**
 * All that defines one process of a mixture, apart from the runs.
 *
 * @param calibration a factor on the process variance; 1 leaves the model's own error bars
 */
public record MixtureComponent(
    double weight,
    OutputScale scale,
    Correlation correlation,
    Trend trend,
    ProcessVariance variance,
    double calibration) {
  public MixtureComponent(
      double weight,
      OutputScale scale,
      Correlation correlation,
      Trend trend,
      ProcessVariance variance) {
    this(weight, scale, correlation, trend, variance, 1);
  }

  public MixtureComponent weighted(double factor) {
    return new MixtureComponent(factor * weight, scale, correlation, trend, variance, calibration);
  }

  public MixtureComponent calibrated(double factor) {
    return new MixtureComponent(weight, scale, correlation, trend, variance, factor);
  }

  public String kernelName() {
    return correlation.kernel().name();
  }

  /** The curvature of one input's warp; 0 if the input is not warped. */
  public double warp(int input) {
    return correlation.warps()[input];
  }
}
