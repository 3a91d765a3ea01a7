package dev.sonde.model.fitting;

import dev.sonde.model.emulator.MixtureComponent;
import dev.sonde.model.emulator.OutputScale;
import dev.sonde.model.fitting.EmulatorSettings.Inference;
import dev.sonde.model.gp.Hyperparameter;
import dev.sonde.model.gp.Hyperparameter.Role;
import dev.sonde.model.gp.Observations;
import dev.sonde.model.gp.ProcessVariance;
import dev.sonde.model.gp.StepwiseTrend;
import dev.sonde.model.gp.Trend;
import dev.sonde.model.gp.exact.MarginalLikelihood;
import dev.sonde.model.gp.kernel.ProductKernel;
import dev.sonde.model.gp.noise.NoiseModel;
import dev.sonde.model.mcmc.AnnealingTarget;
import dev.sonde.model.space.Fidelity;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.hipparchus.special.Gamma;

/**
 * The log-posterior of one structure's free hyper-parameters, with the trend and the variance
 * integrated out; for {@code mle}, the profile likelihood. It is a density of the outputs on their
 * own scale, so that its integral is the evidence.
 */
final class HyperparameterPosterior implements AnnealingTarget {
  /** The reference prior has no analytic gradient. The step is long, since it is noisy. */
  private static final double DIFFERENCE = 0.01;

  private static final double ALIKE = 1;

  private final HyperparameterLayout layout;
  private final HyperparameterPriors priors;
  private final Optional<PriorKind> prior;
  private final double[][] points;
  private final Optional<Fidelity> fidelity;
  private final Observations seen;
  private final OutputScale scale;
  private final Trend trend;
  private final ProcessVariance variance;
  private final double logJacobian;
  private final double constant;

  HyperparameterPosterior(ModelStructure structure, EmulatorSettings settings, FittingData data) {
    this(new HyperparameterLayout(structure, settings, data.points()), structure, settings, data);
  }

  /** Over the hyper-parameters of any kernel and noise model; the structure gives the rest. */
  HyperparameterPosterior(
      HyperparameterLayout layout,
      ModelStructure structure,
      EmulatorSettings settings,
      FittingData data) {
    this.layout = layout;
    points = data.points();
    fidelity = settings.categories().fidelity();
    priors = new HyperparameterPriors(layout, settings.structure().stochastic());
    prior =
        settings.inference().equals(Optional.of(Inference.MLE))
            ? Optional.empty()
            : Optional.of(settings.prior().orElse(PriorKind.LOGNORMAL));
    scale = OutputScale.of(structure.transform(), data.values());
    seen = data.observations(scale);
    int runs = Arrays.stream(seen.counts()).sum();
    double[][] ordered = settings.categories().hidden(points);
    trend =
        switch (structure.trend()) {
          case CONSTANT -> Trend.CONSTANT;
          case LINEAR -> Trend.polynomial(1, ordered);
          case QUADRATIC -> Trend.polynomial(2, ordered);
          case STEPWISE -> StepwiseTrend.select(ordered, seen.values());
        };
    double normaliser;
    if (settings.variance().isPresent()) {
      double known = scale.latentVariance(settings.variance().get());
      variance = new ProcessVariance.Known(known);
      normaliser = -0.5 * runs * Math.log(2 * Math.PI * known);
    } else {
      variance =
          prior.isEmpty() ? new ProcessVariance.Profiled() : new ProcessVariance.Integrated();
      double half = Math.max(1, runs - trend.size()) / 2.0;
      normaliser = Gamma.logGamma(half) - half * Math.log(Math.PI);
    }
    logJacobian = scale.logJacobian(data.values());
    constant = normaliser + logJacobian;
  }

  MixtureComponent component(double weight, double[] position) {
    return new MixtureComponent(
        weight, scale, layout.kernel(position), layout.noise(position), trend, variance);
  }

  /** Whether a position means the same under both. */
  boolean isLaidOutLike(HyperparameterPosterior other) {
    return layout.free().equals(other.layout.free());
  }

  /**
   * Carries another structure's position over to this layout. Hyper-parameters that the other lacks
   * take their values at the first start.
   */
  double[] translated(HyperparameterPosterior other, double[] position, UniformRandomProvider rng) {
    double[] own = climbStart(0, rng);
    for (int i = 0; i < own.length; i++) {
      int slot = other.layout.free().indexOf(layout.free().get(i));
      own[i] = slot < 0 ? own[i] : position[slot];
    }
    return own;
  }

  int runs() {
    return points.length;
  }

  /** With a fidelity, those of the top level, for each of its runs. */
  double parametersPerRun() {
    return fidelity
        .map(
            own ->
                (double)
                        layout.free().stream()
                            .filter(parameter -> parameter.part() == own.top())
                            .count()
                    / own.counts(points)[own.top()])
        .orElse((double) (size() + trendSize()) / runs());
  }

  int trendDegree() {
    return trend.terms().stream().mapToInt(term -> term.inputs().size()).max().orElse(0);
  }

  /** How many parameters it has beside the length scales, the nugget and the kernel's shape. */
  long formParameters() {
    return layout.free().stream()
        .map(Hyperparameter::role)
        .filter(role -> role == Role.WARP || role == Role.WEIGHT || role == Role.NORMAL)
        .count();
  }

  double[] position(ProductKernel kernel, NoiseModel noise) {
    return layout.position(kernel, noise);
  }

  int size() {
    return layout.free().size();
  }

  double[] climbStart(int index, UniformRandomProvider rng) {
    return priors.climbStart(index, rng);
  }

  @Override
  public double[] drawStart(UniformRandomProvider rng) {
    return priors.drawStart(rng);
  }

  @Override
  public double logStart(double[] position) {
    return priors.logStart(position);
  }

  @Override
  public double[] lower() {
    return layout.lower();
  }

  @Override
  public double[] upper() {
    return layout.upper();
  }

  @Override
  public double at(double[] position) {
    return likelihood(position)
        .map(found -> withPrior(found, position, new double[position.length]))
        .orElse(Double.NEGATIVE_INFINITY);
  }

  @Override
  public double at(double[] position, double[] gradient) {
    Optional<MarginalLikelihood> likelihood = likelihood(position);
    if (likelihood.isEmpty()) {
      return Double.NEGATIVE_INFINITY;
    }
    layout.pack(likelihood.get().gradient(), gradient);
    for (int i = 0; prior.equals(Optional.of(PriorKind.REFERENCE)) && i < position.length; i++) {
      double slope =
          (reference(position, i, DIFFERENCE) - reference(position, i, -DIFFERENCE))
              / (2 * DIFFERENCE);
      gradient[i] += Double.isFinite(slope) ? slope : 0;
    }
    return withPrior(likelihood.get(), position, gradient);
  }

  /**
   * At the likeliest trend and variance, up to a term in the number of runs. Unlike the evidence,
   * it compares structures with different trends.
   */
  double profileLogLikelihood(double[] position) {
    return logJacobian
        + MarginalLikelihood.of(
                layout.kernel(position),
                layout.noise(position),
                trend,
                new ProcessVariance.Profiled(),
                seen)
            .map(MarginalLikelihood::value)
            .orElse(Double.NEGATIVE_INFINITY);
  }

  /**
   * Whether the length scales and other coordinates at two positions are close; the nugget is often
   * too flat to count.
   */
  boolean areAlike(double[] first, double[] second) {
    return IntStream.range(0, first.length)
        .allMatch(
            i ->
                layout.free().get(i).role() == Role.NUGGET
                    || Math.abs(first[i] - second[i]) < ALIKE);
  }

  int trendSize() {
    return trend.size();
  }

  /** Without the prior. Also fills in the gradient, unless the result is −∞. */
  double logLikelihood(double[] position, double[] gradient) {
    Optional<MarginalLikelihood> likelihood =
        likelihood(position).filter(found -> Double.isFinite(found.value()));
    likelihood.ifPresent(found -> layout.pack(found.gradient(), gradient));
    return likelihood.map(MarginalLikelihood::value).orElse(Double.NEGATIVE_INFINITY);
  }

  private Optional<MarginalLikelihood> likelihood(double[] position) {
    return MarginalLikelihood.of(
        layout.kernel(position), layout.noise(position), trend, variance, seen);
  }

  private double withPrior(MarginalLikelihood likelihood, double[] position, double[] gradient) {
    double value = constant + likelihood.value();
    if (prior.isPresent() && position.length > 0) {
      value +=
          priors.logFormPrior(position, gradient)
              + switch (prior.get()) {
                case LOGNORMAL -> priors.logNormal(position, gradient);
                case JOINTLY_ROBUST -> priors.jointlyRobust(position, gradient, points.length);
                case REFERENCE ->
                    likelihood.logReferencePrior() + priors.uniformNugget(position, gradient);
              };
    }
    return Double.isFinite(value) ? value : Double.NEGATIVE_INFINITY;
  }

  private double reference(double[] position, int index, double shift) {
    double[] moved = position.clone();
    moved[index] += shift;
    return likelihood(moved).map(MarginalLikelihood::logReferencePrior).orElse(Double.NaN);
  }
}
