package dev.sonde.model.fitting;

import static dev.sonde.model.compute.Parallel.SERIAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sonde.model.Cases;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.OutputTransform;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.fitting.EmulatorSettings.Inference;
import dev.sonde.model.fitting.EmulatorSettings.TrendKind;
import dev.sonde.model.gp.kernel.Kernels;
import dev.sonde.model.mcmc.Aims;
import dev.sonde.model.mcmc.Draws;
import dev.sonde.model.mcmc.Hmc;
import dev.sonde.model.optimisation.Lbfgs;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class HyperparameterPosteriorTest {
  private static final ModelStructure WARPED =
      new ModelStructure(Kernels.MATERN52, TrendKind.CONSTANT, OutputTransform.NONE, true);

  /** The length scale and the nugget of a noisy curve: two parameters. */
  private static HyperparameterPosterior curve(PriorKind prior) {
    Random noise = new Random(2);
    TrainingSet runs =
        Cases.runs(Cases.points(14, 1, 1), x -> Math.sin(7 * x[0]) + 0.1 * noise.nextGaussian());
    return new HyperparameterPosterior(
        new ModelStructure(Kernels.MATERN52, TrendKind.CONSTANT, OutputTransform.NONE, false),
        EmulatorSettings.AUTO.withInference(Inference.AIMS, prior),
        FittingData.of(runs));
  }

  @ParameterizedTest
  @EnumSource(PriorKind.class)
  @Tag("slow")
  void aimsAndHmcMatchQuadrature(PriorKind prior) {
    HyperparameterPosterior posterior = curve(prior);
    int side = 160;
    double mass = 0;
    double[] sums = new double[2];
    double[] squares = new double[2];
    double[] step = {
      (posterior.upper()[0] - posterior.lower()[0]) / side,
      (posterior.upper()[1] - posterior.lower()[1]) / side
    };
    for (int cell = 0; cell < side * side; cell++) {
      double[] x = {
        posterior.lower()[0] + (Math.floorDiv(cell, side) + 0.5) * step[0],
        posterior.lower()[1] + (cell % side + 0.5) * step[1]
      };
      double density = Math.exp(posterior.at(x)) * step[0] * step[1];
      mass += density;
      for (int k = 0; k < 2; k++) {
        sums[k] += density * x[k];
        squares[k] += density * x[k] * x[k];
      }
    }

    double[] mode = Lbfgs.from(posterior, posterior.climbStart(1, null)).climb(100).position();
    Draws aims = Aims.of(posterior, 3000, false, new Seed(1)).settle(SERIAL).result(SERIAL);
    Draws hmc =
        Hmc.from(
                posterior,
                mode,
                new Hmc.Effort(List.of(30, 60, 120, 30), 6, 1000, 1, 0),
                new Seed(1))
            .settle(SERIAL)
            .result(SERIAL);
    assertThat(aims.logEvidence()).isCloseTo(Math.log(mass), within(0.15));
    for (Draws draws : List.of(aims, hmc)) {
      assertThat(draws.convergence().converged()).isTrue();
      for (int k : new int[] {0, 1}) {
        double mean = sums[k] / mass;
        double sd = Math.sqrt(squares[k] / mass - mean * mean);
        assertThat(draws.positions().stream().mapToDouble(x -> x[k]).average().orElseThrow())
            .isCloseTo(mean, within(0.12 * sd));
        assertThat(
                Math.sqrt(
                    draws.positions().stream()
                        .mapToDouble(x -> Math.pow(x[k] - mean, 2))
                        .average()
                        .orElseThrow()))
            .isCloseTo(sd, within(0.2 * sd));
      }
    }
  }

  @ParameterizedTest
  @EnumSource(PriorKind.class)
  void theGradientMatchesFiniteDifferences(PriorKind prior) {
    TrainingSet runs = Cases.runs(Cases.points(25, 2, 1), x -> 3 + Cases.wave(x));
    ModelStructure structure =
        new ModelStructure(
            Kernels.named("power-exponential").orElseThrow(),
            TrendKind.LINEAR,
            OutputTransform.LOG,
            true);
    HyperparameterPosterior posterior =
        new HyperparameterPosterior(
            structure,
            EmulatorSettings.AUTO.withInference(Inference.HMC, prior),
            FittingData.of(runs));
    double[] at = {-1, 0.7, 0.2, -2, -5, 1.5};
    double[] gradient = new double[at.length];
    assertThat(posterior.at(at, gradient)).isEqualTo(posterior.at(at));
    for (int k = 0; k < at.length; k++) {
      double[] up = at.clone();
      double[] down = at.clone();
      up[k] += 1e-5;
      down[k] -= 1e-5;
      assertThat(gradient[k])
          .isCloseTo(
              (posterior.at(up) - posterior.at(down)) / 2e-5,
              within(prior == PriorKind.REFERENCE ? 1e-2 : 1e-5));
    }
  }

  @Test
  void theDefaultPriorIsNormalised() {
    HyperparameterLayout parameters =
        new HyperparameterLayout(WARPED, EmulatorSettings.AUTO, Cases.points(5, 2, 1));
    HyperparameterPriors priors = new HyperparameterPriors(parameters);
    var rng = new Seed(1).rng();
    double sum = 0;
    for (int i = 0; i < 200_000; i++) {
      double[] x = priors.drawStart(rng);
      sum +=
          Math.exp(
              priors.logNormal(x, new double[x.length])
                  + priors.logFormPrior(x, new double[x.length])
                  - priors.logStart(x));
    }
    assertThat(sum / 200_000).isCloseTo(1, within(0.04));
  }

  @Test
  void whatIsFixedOrCannotBeLearntIsNoParameter() {
    double[][] points = Cases.points(20, 3, 1);
    Arrays.stream(points)
        .forEach(
            point -> {
              point[1] = Math.rint(point[1]);
              point[2] = 0.5;
            });
    // A length and a warp, a length, nothing; and the nugget.
    assertThat(
            new HyperparameterPosterior(
                    WARPED, EmulatorSettings.AUTO, FittingData.of(Cases.runs(points, Cases::wave)))
                .size())
        .isEqualTo(4);
  }
}
