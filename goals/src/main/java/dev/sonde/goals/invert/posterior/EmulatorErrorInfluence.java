package dev.sonde.goals.invert.posterior;

import dev.sonde.goals.invert.likelihood.EmulatedInverseProblem;
import dev.sonde.goals.invert.likelihood.ObservationLikelihood;
import dev.sonde.goals.invert.problem.InversionProblem;
import dev.sonde.goals.invert.problem.MultivariateNormal;
import dev.sonde.goals.invert.problem.NormalInverseWishart;
import dev.sonde.model.acquisition.PendingCovariance;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.linalg.Cholesky;
import dev.sonde.model.linalg.NumericBackend;
import dev.sonde.model.linalg.RowOps;
import dev.sonde.model.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.ejml.data.DMatrixRMaj;

/**
 * How an error of the emulators would move the chains' draws of the positions, to first order. The
 * draws are pooled, each with the weight that makes them count as the n observations.
 */
public final class EmulatorErrorInfluence {
  /** As many whole draws are taken as fit in this many sites. */
  private static final int SITES = 512;

  /** Beyond these, the outputs whose error matters least are left out. */
  private static final int MOST_OUTPUTS = 16;

  private static final int MEMBERS = 16;

  private final InversionProblem problem;
  private final double[][] positions;
  private final double[][] points;
  private final double weight;
  private final NormalInverseWishart conjugate;
  private final List<Output> outputs = new ArrayList<>();

  /**
   * One output's part.
   *
   * @param gains by site, how far its position moves for an error of one {@link
   *     PendingCovariance#unit}
   * @param leverages the squares of those, in whitened units
   */
  public record Output(
      PendingCovariance covariance,
      PendingCovariance.Sites sites,
      double[][] gains,
      double[] leverages) {
    double error() {
      return Vectors.dot(leverages, sites.variances());
    }
  }

  private EmulatorErrorInfluence(
      InversionProblem problem, double[][] positions, double[][] points, double weight) {
    this.problem = problem;
    this.positions = positions;
    this.points = points;
    this.weight = weight;
    conjugate = problem.prior().withAll(positions, weight);
  }

  /** {@code cases} are draws of the positions of the observations with these indices. */
  public static EmulatorErrorInfluence of(
      InversionProblem problem,
      List<Emulator> emulators,
      int[] used,
      List<double[][]> cases,
      UniformRandomProvider rng) {
    int n = used.length;
    int count = Math.max(1, Math.min(cases.size(), SITES / n));
    double[][] positions = new double[count * n][];
    double[][] points = new double[count * n][];
    for (int s = 0; s < positions.length; s++) {
      positions[s] = cases.get(s / n * cases.size() / count)[s % n];
      points[s] = problem.point(problem.observations().get(used[s % n]), positions[s]);
    }
    EmulatorErrorInfluence influence =
        new EmulatorErrorInfluence(problem, positions, points, 1.0 / count);
    List<ObservationLikelihood> likelihoods =
        EmulatedInverseProblem.likelihoods(
            problem, emulators, Arrays.copyOf(points, Math.min(points.length, 96)));
    influence.weigh(emulators, s -> likelihoods.get(used[s % n]), rng.nextDouble());
    return influence;
  }

  private void weigh(
      List<Emulator> emulators, IntFunction<ObservationLikelihood> likelihoodOf, double offset) {
    MultivariateNormal law = conjugate.predictive();
    Map<Integer, double[][]> byOutput = new TreeMap<>();
    for (int s = 0; s < positions.length; s++) {
      ObservationLikelihood likelihood = likelihoodOf.apply(s);
      double[][] gains = gains(law, likelihood.anchor(positions[s]));
      for (int o = 0; o < gains.length; o++) {
        byOutput
                .computeIfAbsent(
                    likelihood.outputs()[o],
                    j -> new double[positions.length][problem.dimension()])[s] =
            gains[o];
      }
    }
    byOutput.forEach(
        (j, gains) -> {
          PendingCovariance covariance =
              PendingCovariance.of(
                  emulators.get(j), Math.max(2, MEMBERS / byOutput.size()), offset);
          PendingCovariance.Sites sites = covariance.at(points);
          double[] leverages = new double[gains.length];
          for (int s = 0; s < gains.length; s++) {
            double[] gain = Vectors.times(covariance.unit() / problem.noise()[j], gains[s]);
            double leverage = Vectors.square(law.factor().solveLower(gain));
            // No error moves a position much further than the positions are spread.
            double damping = 1 / (1 + leverage * sites.variances()[s]);
            gains[s] = Vectors.times(Math.sqrt(damping), gain);
            leverages[s] = damping * leverage;
          }
          outputs.add(new Output(covariance, sites, gains, leverages));
          outputs.sort(Comparator.comparingDouble(Output::error).reversed());
          outputs.subList(Math.min(MOST_OUTPUTS, outputs.size()), outputs.size()).clear();
        });
  }

  /**
   * The columns of the Kalman gain CJᵀ(JCJᵀ + I)⁻¹: a position's move per unit of each residual.
   */
  public static double[][] gains(MultivariateNormal law, ObservationLikelihood.Anchor anchor) {
    double[][] whitened =
        Arrays.stream(anchor.slopes()).map(law.factor()::transposedTimes).toArray(double[][]::new);
    Cholesky precision = Cholesky.ofRidge(whitened, anchor.x().length).orElseThrow();
    return Arrays.stream(whitened)
        .map(row -> law.factor().times(precision.solve(row)))
        .toArray(double[][]::new);
  }

  public List<Output> outputs() {
    return outputs;
  }

  /** The sites, on the unit cube. */
  public double[][] points() {
    return points;
  }

  /**
   * The KL divergence of the posterior of (m, C), if the output moved by this much at each site.
   */
  public double divergence(Output output, double[] errors, double sign) {
    int q = problem.dimension();
    double[] shift = new double[q];
    double[][] scale =
        Arrays.stream(conjugate.scale()).map(double[]::clone).toArray(double[][]::new);
    for (int s = 0; s < positions.length; s++) {
      double[] gain = output.gains[s];
      double error = -sign * errors[s];
      for (int k = 0; k < q; k++) {
        double step = error * gain[k];
        double gap = positions[s][k] - conjugate.mean()[k];
        shift[k] += weight * step / conjugate.size();
        for (int l = 0; l <= k; l++) {
          scale[k][l] +=
              weight
                  * (step * (positions[s][l] - conjugate.mean()[l])
                      + (gap + step) * error * gain[l]);
        }
      }
    }
    for (int k = 0; k < q; k++) {
      RowOps.addScaled(scale[k], -conjugate.size() * shift[k], shift, k + 1);
    }
    return new NormalInverseWishart(
            Vectors.plus(conjugate.mean(), 1, shift), conjugate.size(), scale, conjugate.freedom())
        .divergenceFrom(conjugate);
  }

  /** The standard deviation that the emulators' errors give to each parameter's posterior mean. */
  public double[] parameterSds() {
    int q = problem.dimension();
    double[] variances = new double[q * (q + 3) / 2];
    for (Output output : outputs) {
      DMatrixRMaj responses = new DMatrixRMaj(variances.length, positions.length);
      for (int s = 0; s < positions.length; s++) {
        double[] response = response(positions[s], output.gains[s]);
        for (int k = 0; k < variances.length; k++) {
          responses.set(k, s, response[k]);
        }
      }
      DMatrixRMaj product = new DMatrixRMaj(variances.length, positions.length);
      NumericBackend.algebra()
          .addProduct(1, responses, output.sites.covariances(output.sites), product);
      for (int i = 0; i < product.data.length; i++) {
        variances[i / positions.length] += product.data[i] * responses.data[i];
      }
    }
    double[] sds = new double[variances.length];
    Arrays.setAll(
        sds, k -> Math.sqrt(Math.max(0, variances[k])) * (k < 2 * q ? problem.range(k % q) : 1));
    return sds;
  }

  /**
   * The change of each parameter, on positions, as one site moves by this step; C ≈ Λ / (ν − q).
   */
  private double[] response(double[] x, double[] step) {
    int q = x.length;
    double[][] scale = conjugate.scale();
    double[] gap = Vectors.minus(x, conjugate.mean());
    double[] response = new double[q * (q + 3) / 2];
    int next = 2 * q;
    for (int k = 0; k < q; k++) {
      double stretch = gap[k] * step[k] / scale[k][k];
      response[k] = step[k] / conjugate.size();
      response[q + k] = stretch * Math.sqrt(scale[k][k] / (conjugate.freedom() - q));
      for (int l = k + 1; l < q; l++) {
        double change =
            gap[k] * step[l]
                + gap[l] * step[k]
                - scale[l][k] * (stretch + gap[l] * step[l] / scale[l][l]);
        response[next++] = change / Math.sqrt(scale[k][k] * scale[l][l]);
      }
    }
    return Vectors.times(weight, response);
  }
}
