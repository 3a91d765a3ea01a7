package dev.sonde.model.inference;

import dev.sonde.model.emulation.Component;
import dev.sonde.model.emulation.OutputScale;
import dev.sonde.model.emulation.TrainingSet;
import dev.sonde.model.inference.EmulatorSettings.Inference;
import dev.sonde.model.kriging.Likelihood;
import dev.sonde.model.kriging.ProcessVariance;
import dev.sonde.model.kriging.Trend;
import dev.sonde.model.sampling.LogDensity;
import java.util.Optional;

/** The log-posterior of one form's free hyper-parameters; for {@code mle}, the log-likelihood. */
final class Posterior implements LogDensity {
  private final Parameters parameters;
  private final boolean flatPrior;
  private final double[][] points;
  private final double[] latent;
  private final OutputScale scale;
  private final Trend trend;
  private final ProcessVariance variance;

  Posterior(Form form, EmulatorSettings settings, TrainingSet data) {
    parameters = new Parameters(form, settings, data.dimension());
    flatPrior = settings.inference().equals(Optional.of(Inference.MLE));
    points = data.points();
    scale = OutputScale.of(form.transform(), data.values());
    latent = scale.toLatent(data.values());
    trend =
        switch (form.trend()) {
          case CONSTANT -> Trend.CONSTANT;
          case LINEAR -> Trend.polynomial(1, points);
          case QUADRATIC -> Trend.polynomial(2, points);
        };
    if (settings.variance().isPresent()) {
      variance = new ProcessVariance.Known(scale.latentVariance(settings.variance().get()));
    } else {
      variance = flatPrior ? new ProcessVariance.Profiled() : new ProcessVariance.Integrated();
    }
  }

  Parameters parameters() {
    return parameters;
  }

  Component component(double weight, double[] position) {
    return new Component(weight, scale, parameters.correlation(position), trend, variance);
  }

  @Override
  public double[] lower() {
    return parameters.lower();
  }

  @Override
  public double[] upper() {
    return parameters.upper();
  }

  @Override
  public double at(double[] position) {
    return likelihood(position)
        .map(found -> found.value() + logPrior(position, new double[position.length]))
        .orElse(Double.NEGATIVE_INFINITY);
  }

  @Override
  public double at(double[] position, double[] gradient) {
    Optional<Likelihood> likelihood = likelihood(position);
    if (likelihood.isEmpty()) {
      return Double.NEGATIVE_INFINITY;
    }
    parameters.pack(likelihood.get().gradient(), gradient);
    return likelihood.get().value() + logPrior(position, gradient);
  }

  private Optional<Likelihood> likelihood(double[] position) {
    return Likelihood.of(parameters.correlation(position), trend, variance, points, latent);
  }

  private double logPrior(double[] position, double[] gradient) {
    return flatPrior ? 0 : parameters.logPrior(position, gradient);
  }
}
