package dev.sonde.model.emulation;

import dev.sonde.model.kriging.Correlation;
import dev.sonde.model.kriging.ProcessVariance;
import dev.sonde.model.kriging.Trend;

/** All that defines one process of a mixture, apart from the runs. */
public record Component(
    double weight,
    OutputScale scale,
    Correlation correlation,
    Trend trend,
    ProcessVariance variance) {
  public Component withWeight(double share) {
    return new Component(share, scale, correlation, trend, variance);
  }
}
