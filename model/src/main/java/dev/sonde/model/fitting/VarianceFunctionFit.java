package dev.sonde.model.fitting;

import dev.sonde.model.emulator.MixtureComponent;
import dev.sonde.model.fitting.EmulatorSettings.TrendKind;
import dev.sonde.model.gp.GaussianProcess;
import dev.sonde.model.gp.Hyperparameter.Role;
import dev.sonde.model.gp.kernel.KernelExpansion;
import dev.sonde.model.optimisation.Lbfgs;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.IdentityHashMap;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/**
 * A first guess at noise that varies, as a {@link VarianceFunction}. A fit with constant noise
 * takes its level from the quietest runs and bends through the others, which leaves no residuals to
 * learn from; climbing the noise and the length scales together escapes that.
 */
final class VarianceFunctionFit {
  private static final int ROUNDS = 2;
  private static final int MOST_STEPS = 30;
  private static final double TOLERANCE = 0.05;

  /** Each climb starts with much noise, so that it does not interpolate. */
  private static final double STARTING_NUGGET = 0.02;

  /** In log-likelihood. Three parameters that do nothing gain this under 1 time in 100. */
  private static final double LEAST_GAIN = 6;

  private VarianceFunctionFit() {}

  /** The runs with that noise; empty if it explains them no better than the {@code plain} fit's. */
  static Optional<FittingData> of(SingleProcessFit plain, FittingData data) {
    MixtureComponent start = plain.component();
    ModelStructure structure =
        new ModelStructure(
            KernelExpansion.FAMILY, TrendKind.CONSTANT, start.scale().transform(), false);
    HyperparameterPosterior constant =
        new HyperparameterPosterior(structure, EmulatorSettings.AUTO, data);
    double rival = constant.profileLogLikelihood(constant.position(start.kernel(), start.noise()));
    Optional<FittingData> best = Optional.empty();
    double[] means = plain.process().leaveOneOut().means();
    for (int round = 0; round < ROUNDS; round++) {
      VarianceFunction flat =
          VarianceFunction.constant(scaled(data.points(), means), STARTING_NUGGET);
      HyperparameterPosterior posterior =
          new HyperparameterPosterior(
              new HyperparameterLayout(
                  start.kernel(),
                  flat,
                  parameter -> parameter.role() != Role.WARP,
                  data.dimension()),
              structure,
              EmulatorSettings.AUTO,
              data);
      double[] peak =
          Lbfgs.from(posterior, posterior.position(start.kernel(), flat))
              .climb(MOST_STEPS, TOLERANCE)
              .position();
      MixtureComponent found = posterior.component(1, peak);
      if (!(posterior.profileLogLikelihood(peak) > rival + LEAST_GAIN)) {
        break;
      }
      VarianceFunction noise = flat.withValues(found.noise().values());
      best =
          Optional.of(
              data.withNoiseFactors(
                  Arrays.stream(data.points()).mapToDouble(noise::factorAt).toArray()));
      means = data.kriging(found).leaveOneOut().means();
    }
    return best;
  }

  /** The mean at each of these very points, on [0, 1]. */
  private static ToDoubleFunction<double[]> scaled(double[][] points, double[] means) {
    DoubleSummaryStatistics span = Arrays.stream(means).summaryStatistics();
    double width = Math.max(span.getMax() - span.getMin(), GaussianProcess.RESOLUTION);
    IdentityHashMap<double[], Double> known = new IdentityHashMap<>();
    for (int i = 0; i < points.length; i++) {
      known.put(points[i], (means[i] - span.getMin()) / width);
    }
    return point -> Objects.requireNonNull(known.get(point));
  }
}
