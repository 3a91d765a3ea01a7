package dev.sonde.model.fitting;

import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.gp.Hyperparameter;
import dev.sonde.model.gp.Hyperparameter.Role;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * Densities of the {@link HyperparameterLayout} vector, so with the Jacobians of its logarithms.
 * Each adds its gradient to the one that it is given.
 */
final class HyperparameterPriors {
  /** Each ln ℓ is the typical one, plus a shift that all inputs share, plus one of its own. */
  private static final double SHARED_SD = 2;

  private static final double OWN_SD = 1.5;

  /** Most inputs need little warp, and a few a great deal: Student-t, with 3 degrees of freedom. */
  private static final double WARP_SCALE = 0.8;

  /** The density of ln nugget falls gently, since most simulators have no noise. */
  private static final double NUGGET_TILT = 0.1;

  /** For a simulator that is known to be noisy it rises, so that few runs are not interpolated. */
  private static final double STOCHASTIC_TILT = -0.3;

  /** Gu (2019) recommends this exponent for the jointly robust prior. */
  private static final double ROBUST_EXPONENT = 0.2;

  private static final double START_SD = 2;
  private static final double LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);

  private final List<Hyperparameter> parameters;
  private final double typical;
  private final double tilt;
  private final int[] lengths;

  /** Each part of a sum of processes has its own shift. */
  private final List<int[]> lengthsByPart;

  /** And the weights of ridges, which have the same prior. */
  private final int[] warps;

  private final int[] normals;
  private final int[] nuggets;

  HyperparameterPriors(HyperparameterLayout layout) {
    this(layout, false);
  }

  HyperparameterPriors(HyperparameterLayout layout, boolean stochastic) {
    tilt = stochastic ? STOCHASTIC_TILT : NUGGET_TILT;
    parameters = layout.free();
    typical = Math.log(Emulator.typicalLengthScale(layout.dimension()));
    lengths = indices(Role.LENGTH);
    lengthsByPart =
        Arrays.stream(lengths)
            .map(i -> parameters.get(i).part())
            .distinct()
            .mapToObj(
                part ->
                    Arrays.stream(lengths).filter(i -> parameters.get(i).part() == part).toArray())
            .toList();
    warps =
        IntStream.concat(IntStream.of(indices(Role.WARP)), IntStream.of(indices(Role.WEIGHT)))
            .toArray();
    normals = indices(Role.NORMAL);
    nuggets = indices(Role.NUGGET);
  }

  private int[] indices(Role role) {
    return IntStream.range(0, parameters.size())
        .filter(i -> parameters.get(i).role() == role)
        .toArray();
  }

  /**
   * All but the length scales and the nugget, under every prior. A shape, such as the power, is
   * uniform.
   */
  double logFormPrior(double[] position, double[] gradient) {
    double sum = 0;
    for (int i : normals) {
      double deviation = position[i] - parameters.get(i).start();
      double sd = sd(parameters.get(i));
      sum += logNormalDensity(deviation, sd);
      gradient[i] -= deviation / (sd * sd);
    }
    for (int i : warps) {
      double base = 3 + Math.pow(position[i] / WARP_SCALE, 2);
      sum += Math.log(6 * Math.sqrt(3) / (Math.PI * WARP_SCALE * base * base));
      gradient[i] -= 4 * position[i] / (WARP_SCALE * WARP_SCALE * base);
    }
    return sum;
  }

  double logNormal(double[] position, double[] gradient) {
    double sum = 0;
    for (int[] part : lengthsByPart) {
      sum += logLengths(part, position, gradient);
    }
    return withNuggets(sum, position, gradient);
  }

  private double logLengths(int[] lengths, double[] position, double[] gradient) {
    double own = OWN_SD * OWN_SD;
    double whole = own + lengths.length * SHARED_SD * SHARED_SD;
    double shared = 0;
    for (int i : lengths) {
      shared += (position[i] - typical) * SHARED_SD * SHARED_SD / whole;
    }
    double sum =
        -lengths.length * (LOG_ROOT_TWO_PI + Math.log(OWN_SD)) - 0.5 * Math.log(whole / own);
    for (int i : lengths) {
      double pull = (position[i] - typical - shared) / own;
      sum -= (position[i] - typical) * pull / 2;
      gradient[i] -= pull;
    }
    return sum;
  }

  private double withNuggets(double ofLengths, double[] position, double[] gradient) {
    double sum = ofLengths;
    for (int i : nuggets) {
      double mass =
          (Math.exp(-tilt * parameters.get(i).lower())
                  - Math.exp(-tilt * parameters.get(i).upper()))
              / tilt;
      sum -= tilt * position[i] + Math.log(mass);
      gradient[i] -= tilt;
    }
    return sum;
  }

  /**
   * tᵃe⁻ᵇᵗ in the inverse lengths and the nugget η, where t = CΣ1/ℓ + η, C = n^(−1/d), b = C(a +
   * d).
   */
  double jointlyRobust(double[] position, double[] gradient, int runs) {
    if (lengths.length == 0) {
      return uniformNugget(position, gradient);
    }
    double spacing = Math.pow(runs, -1.0 / lengths.length);
    double rate = spacing * (ROBUST_EXPONENT + lengths.length);
    double t =
        IntStream.of(lengths).mapToDouble(i -> spacing * Math.exp(-position[i])).sum()
            + IntStream.of(nuggets).mapToDouble(i -> Math.exp(position[i])).sum();
    double slope = ROBUST_EXPONENT / t - rate;
    double sum = ROBUST_EXPONENT * Math.log(t) - rate * t;
    for (int i : lengths) {
      sum -= position[i];
      gradient[i] -= 1 + slope * spacing * Math.exp(-position[i]);
    }
    for (int i : nuggets) {
      gradient[i] += slope * Math.exp(position[i]);
    }
    return sum + uniformNugget(position, gradient);
  }

  double uniformNugget(double[] position, double[] gradient) {
    double sum = 0;
    for (int i : nuggets) {
      sum += position[i];
      gradient[i] += 1;
    }
    return sum;
  }

  /** Where to climb from: start 0 is smooth, start 1 is noisy, and the others are random. */
  double[] climbStart(int index, UniformRandomProvider rng) {
    return parameters.stream()
        .mapToDouble(
            parameter ->
                switch (parameter.role()) {
                  case LENGTH -> typical + (index < 2 ? -0.5 * index : rng.nextDouble(-2, 1));
                  case WARP -> 0;
                  case WEIGHT -> rng.nextDouble(-0.5, 0.5);
                  case NUGGET -> index == 0 ? -14 : index == 1 ? -4 : rng.nextDouble(-18, -2);
                  case NORMAL, SHAPE -> parameter.start();
                })
        .toArray();
  }

  /** Where annealing starts from, whatever the prior. */
  double[] drawStart(UniformRandomProvider rng) {
    ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(rng);
    return parameters.stream()
        .mapToDouble(
            parameter ->
                switch (parameter.role()) {
                  case LENGTH -> typical + START_SD * normal.sample();
                  case WARP, WEIGHT -> START_SD * normal.sample();
                  case NORMAL -> parameter.start() + sd(parameter) * normal.sample();
                  case NUGGET, SHAPE -> rng.nextDouble(parameter.lower(), parameter.upper());
                })
        .toArray();
  }

  double logStart(double[] position) {
    double sum = 0;
    for (int i = 0; i < position.length; i++) {
      Hyperparameter parameter = parameters.get(i);
      sum +=
          switch (parameter.role()) {
            case LENGTH -> logNormalDensity(position[i] - typical, START_SD);
            case WARP, WEIGHT -> logNormalDensity(position[i], START_SD);
            case NORMAL -> logNormalDensity(position[i] - parameter.start(), sd(parameter));
            case NUGGET, SHAPE -> -Math.log(parameter.upper() - parameter.lower());
          };
    }
    return sum;
  }

  private static double sd(Hyperparameter normal) {
    return (normal.upper() - normal.start()) / Hyperparameter.NORMAL_REACH;
  }

  private static double logNormalDensity(double x, double sd) {
    return -x * x / (2 * sd * sd) - Math.log(sd) - LOG_ROOT_TWO_PI;
  }
}
