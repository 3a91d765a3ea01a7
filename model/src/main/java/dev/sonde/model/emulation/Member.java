package dev.sonde.model.emulation;

import dev.sonde.model.kriging.Kriging;

/** A {@link Component} that has seen the runs. */
public record Member(Component component, Kriging kriging) {
  public static Member of(Component component, TrainingSet data) {
    double[] latent = component.scale().toLatent(data.values());
    return new Member(
        component, Kriging.of(component.correlation(), component.trend(), data.points(), latent));
  }

  /** The latent variance of an error whose kriging variance is 1. */
  public double processVariance() {
    return component.calibration() * component.variance().estimate(kriging);
  }

  Member condition(double[] point, double value) {
    return new Member(component, kriging.condition(point, component.scale().toLatent(value)));
  }
}
