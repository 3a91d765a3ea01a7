package dev.sonde.model.fitting;

import dev.sonde.model.gp.Hyperparameter.Role;
import dev.sonde.model.mcmc.LogDensity;

/**
 * Any likelihood of a layout's hyper-parameters, times the log-normal prior. It serves the
 * classifier and the noise's own process.
 */
final class LayoutPosterior implements LogDensity {
  interface Likelihood {
    /**
     * Also fills in the derivatives by all of the kernel's and the noise model's hyper-parameters,
     * free or not.
     */
    double at(double[] position, double[] gradient);
  }

  private final HyperparameterLayout layout;
  private final HyperparameterPriors priors;
  private final Likelihood likelihood;
  private final double[] upper;

  /** {@code longest} bounds the logarithm of each length scale. */
  LayoutPosterior(HyperparameterLayout layout, double longest, Likelihood likelihood) {
    this.layout = layout;
    this.likelihood = likelihood;
    priors = new HyperparameterPriors(layout);
    upper =
        layout.free().stream()
            .mapToDouble(parameter -> parameter.role() == Role.LENGTH ? longest : parameter.upper())
            .toArray();
  }

  @Override
  public double[] lower() {
    return layout.lower();
  }

  @Override
  public double[] upper() {
    return upper;
  }

  @Override
  public double at(double[] position, double[] gradient) {
    double[] all = new double[layout.allCount()];
    double value = likelihood.at(position, all);
    layout.pack(all, gradient);
    value += priors.logNormal(position, gradient);
    return Double.isFinite(value) ? value : Double.NEGATIVE_INFINITY;
  }
}
