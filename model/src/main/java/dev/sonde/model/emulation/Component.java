package dev.sonde.model.emulation;

import dev.sonde.model.kriging.Correlation;
import dev.sonde.model.kriging.ProcessVariance;
import dev.sonde.model.kriging.Trend;

/**
 * All that defines one process of a mixture, apart from the runs.
 *
 * @param calibration a factor on the process variance; 1 leaves the model's own error bars
 */
public record Component(
    double weight,
    OutputScale scale,
    Correlation correlation,
    Trend trend,
    ProcessVariance variance,
    double calibration) {
  public Component(
      double weight,
      OutputScale scale,
      Correlation correlation,
      Trend trend,
      ProcessVariance variance) {
    this(weight, scale, correlation, trend, variance, 1);
  }

  public Component weighted(double factor) {
    return new Component(factor * weight, scale, correlation, trend, variance, calibration);
  }

  public Component calibrated(double factor) {
    return new Component(weight, scale, correlation, trend, variance, factor);
  }
}
