package dev.sonde.model.emulator;

import dev.sonde.model.gp.GaussianProcess;

/** A {@link MixtureComponent} that has seen the runs. */
public record MixtureMember(MixtureComponent component, GaussianProcess process) {
  /** σ² on the latent scale, to which the process's variances are ratios. */
  public double processVariance() {
    return component.calibration() * component.variance().estimate(process);
  }

  MixtureMember condition(double[] point, double value) {
    return new MixtureMember(
        component, process.condition(point, component.scale().toLatent(value)));
  }
}
