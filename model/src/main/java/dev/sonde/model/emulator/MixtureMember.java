package dev.sonde.model.emulator;

import dev.sonde.model.gp.exact.Kriging;

/** A {@link MixtureComponent} that has seen the runs. */
public record MixtureMember(MixtureComponent component, Kriging kriging) {
  public static MixtureMember of(MixtureComponent component, TrainingSet data) {
    double[] latent = component.scale().toLatent(data.values());
    return new MixtureMember(
        component, Kriging.of(component.correlation(), component.trend(), data.points(), latent));
  }

  /** The latent variance of an error whose kriging variance is 1. */
  public double processVariance() {
    return component.calibration() * component.variance().estimate(kriging);
  }

  MixtureMember condition(double[] point, double value) {
    return new MixtureMember(
        component, kriging.condition(point, component.scale().toLatent(value)));
  }
}
