package dev.sonde.goals.invert.problem;

import dev.sonde.model.space.Input;
import dev.sonde.model.space.InputSpace;
import dev.sonde.model.space.Scale;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The model Yᵢ = H(Xᵢ, dᵢ) + Uᵢ with Xᵢ ~ N(m, C), of Fu, Couplet and Bousquet. A position x holds
 * the unobserved inputs as shares of their ranges. It is linear in them whatever their scale, so
 * that the normal law is of the values themselves.
 *
 * @param unobserved the indices of those inputs
 * @param prior on positions
 * @param noise the standard deviation of U for each output; NaN for one that is never observed
 * @param joint whether the emulator's errors at different observations are correlated
 */
public record InversionProblem(
    InputSpace space,
    List<String> outputs,
    int[] unobserved,
    NormalInverseWishart prior,
    List<Observation> observations,
    double[] noise,
    boolean joint) {

  public int dimension() {
    return unobserved.length;
  }

  public Input input(int k) {
    return space.inputs().get(unobserved[k]);
  }

  /** The length of an unobserved input's range, in its own unit. */
  public double range(int k) {
    return input(k).upper() - input(k).lower();
  }

  public double value(int k, double share) {
    return input(k).lower() + share * range(k);
  }

  /** Where the simulator would run, for this observation at this position. */
  public double[] point(Observation observation, double[] x) {
    double[] point = observation.point().clone();
    for (int k = 0; k < x.length; k++) {
      point[unobserved[k]] =
          input(k).scale() == Scale.LINEAR ? x[k] : input(k).toUnit(value(k, x[k]));
    }
    return point;
  }

  /** The means, then the standard deviations, then the correlations. */
  public List<String> parameterNames() {
    List<String> names = new ArrayList<>();
    for (String kind : List.of("mean_", "sd_")) {
      IntStream.range(0, dimension()).forEach(k -> names.add(kind + input(k).name()));
    }
    for (int k = 0; k < dimension(); k++) {
      for (int l = k + 1; l < dimension(); l++) {
        names.add("cor_" + input(k).name() + "_" + input(l).name());
      }
    }
    return names;
  }

  /** Those parameters of a law of positions, in the inputs' own units. */
  public double[] parameters(MultivariateNormal law) {
    int q = dimension();
    double[] parameters = new double[q * (q + 3) / 2];
    double[] sds = new double[q];
    for (int k = 0; k < q; k++) {
      sds[k] = Math.sqrt(law.covariance(k, k));
      parameters[k] = value(k, law.mean()[k]);
      parameters[q + k] = sds[k] * range(k);
    }
    int next = 2 * q;
    for (int k = 0; k < q; k++) {
      for (int l = k + 1; l < q; l++) {
        parameters[next++] = law.covariance(k, l) / sds[k] / sds[l];
      }
    }
    return parameters;
  }

  /** The inverse of {@link #parameters}. */
  public MultivariateNormal law(double[] parameters) {
    int q = dimension();
    double[] mean = new double[q];
    double[] sds = new double[q];
    double[][] covariance = new double[q][];
    for (int k = 0; k < q; k++) {
      mean[k] = (parameters[k] - input(k).lower()) / range(k);
      sds[k] = parameters[q + k] / range(k);
      covariance[k] = new double[k + 1];
      covariance[k][k] = sds[k] * sds[k];
    }
    int next = 2 * q;
    for (int k = 0; k < q; k++) {
      for (int l = k + 1; l < q; l++) {
        covariance[l][k] = parameters[next++] * sds[k] * sds[l];
      }
    }
    return new MultivariateNormal(mean, NormalInverseWishart.positive(covariance));
  }
}
