package dev.sonde.model.mcmc;

import static dev.sonde.model.compute.Parallel.SERIAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sonde.model.compute.IncrementalTask;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.mcmc.GaussianMixtureTarget.Blob;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SamplersTest {
  private static final GaussianMixtureTarget THREE_MODES =
      GaussianMixtureTarget.of(
          new Blob(4.2, 0.6, -10, -10), new Blob(2.1, 0.3, 10, 0), new Blob(0.7, 1, -5, 12));

  @Test
  @Tag("slow")
  void aimsFindsTheWeightsOfSeparateModesAndTheEvidence() {
    Draws draws = draws(Aims.of(THREE_MODES, 4000, false, new Seed(1)));
    assertThat(mean(draws, x -> x[1] < -5 ? 1 : 0)).isCloseTo(0.6, within(0.03));
    assertThat(mean(draws, x -> x[0] > 5 ? 1 : 0)).isCloseTo(0.3, within(0.03));
    // One estimate has a standard deviation of 0.1.
    assertThat(
            LongStream.range(0, 9)
                .mapToDouble(
                    seed -> draws(Aims.of(THREE_MODES, 4000, false, new Seed(seed))).logEvidence())
                .average()
                .orElseThrow())
        .isCloseTo(Math.log(7), within(0.1));
    assertThat(draws.convergence().mixing()).isTrue();
  }

  @Test
  void differentialMovesKeepTheWeightsOfSeparateModesAlsoWhenProlonged() {
    Draws annealed = draws(Aims.thorough(THREE_MODES, 2000, new Seed(1)));
    Draws prolonged = Aims.prolonged(THREE_MODES, annealed, 30, new Seed(2), SERIAL);

    for (Draws draws : List.of(annealed, prolonged)) {
      assertThat(mean(draws, x -> x[1] < -5 ? 1 : 0)).isCloseTo(0.6, within(0.05));
      assertThat(mean(draws, x -> x[0] > 5 ? 1 : 0)).isCloseTo(0.3, within(0.05));
    }
  }

  static Stream<PopulationMove> kernels() {
    return Stream.of(new AimsMove(0.7), new DifferentialMove(0.7));
  }

  @ParameterizedTest
  @MethodSource("kernels")
  void aKernelLeavesItsTargetAsItIs(PopulationMove kernel) {
    // Exact draws to start from, so that any drift over the sweeps is the kernel's own.
    GaussianMixtureTarget target = GaussianMixtureTarget.of(new Blob(1, 1, 0, 0, 0));
    Random random = new Random(1);
    var swept =
        new PopulationMove.Swept(
            Stream.generate(
                    () ->
                        Particle.at(
                            target,
                            new double[] {
                              random.nextGaussian(), random.nextGaussian(), random.nextGaussian()
                            }))
                .limit(100)
                .toList(),
            kernel);
    double squares = 0;
    for (int sweep = 0; sweep < 2000; sweep++) {
      swept = kernel.sweep(swept.particles(), target, 1, new Seed(sweep), SERIAL);
      squares -=
          2
              * swept.particles().stream()
                  .mapToDouble(particle -> particle.logTarget() - target.at(new double[3]))
                  .average()
                  .orElseThrow()
              / 2000;
    }
    assertThat(squares).isCloseTo(3, within(0.03));
  }

  @Test
  void aimsOptGoesOnToTheHighestMode() {
    Draws draws = draws(Aims.of(THREE_MODES, 1000, true, new Seed(1)));
    assertThat(mean(draws, x -> Math.hypot(x[0] - 10, x[1]) < 0.3 ? 1 : 0)).isGreaterThan(0.9);
  }

  @Test
  void hmcGetsTheMomentsOfAThinRidgeThatTheBoxCutsInHalf() {
    Draws draws =
        draws(
            Hmc.from(
                new Ridge(),
                new double[] {0, 0},
                new Hmc.Effort(List.of(30, 60, 120, 30), 8, 1500, 1, 0),
                new Seed(1)));
    assertThat(mean(draws, x -> x[0])).isCloseTo(Math.sqrt(2 / Math.PI), within(0.06));
    assertThat(mean(draws, x -> x[0] * x[0])).isCloseTo(1, within(0.12));
    assertThat(mean(draws, x -> Math.pow((x[1] - x[0]) / Ridge.WIDTH, 2)))
        .isCloseTo(1, within(0.1));
  }

  @Test
  void aStandingSampleFollowsASmallChangeAndIsDrawnAfreshAfterALargeOne() {
    GaussianMixtureTarget first = GaussianMixtureTarget.of(new Blob(1, 1, 0, 0));
    for (IncrementalTask<AnnealingTarget, Draws> start :
        List.of(
            Aims.of(first, 2000, false, new Seed(1)),
            Hmc.from(first, new double[2], Hmc.Effort.THOROUGH, new Seed(1)))) {
      IncrementalTask<AnnealingTarget, Draws> chain = start.settle(SERIAL);
      for (int step = 1; step <= 4; step++) {
        chain =
            chain
                .carriedTo(GaussianMixtureTarget.of(new Blob(step, 1, 0.5 * step, 0)))
                .settle(SERIAL);
      }
      Draws followed = chain.result(SERIAL);
      double error = 4 / Math.sqrt(followed.positions().size());
      assertThat(followed.updates()).isEqualTo(4);
      assertThat(mean(followed, x -> x[0])).isCloseTo(2, within(error));
      assertThat(mean(followed, x -> x[1] * x[1])).isCloseTo(1, within(1.5 * error));

      Draws afresh = draws(chain.carriedTo(GaussianMixtureTarget.of(new Blob(1, 1, -9, 0))));
      assertThat(afresh.updates()).isZero();
      assertThat(mean(afresh, x -> x[0])).isCloseTo(-9, within(0.2));
    }
  }

  @Test
  void theEvidenceFollowsTheTargetToo() {
    var chain =
        Aims.of(GaussianMixtureTarget.of(new Blob(1, 1, 0, 0)), 4000, false, new Seed(2))
            .settle(SERIAL);
    assertThat(
            draws(chain.carriedTo(GaussianMixtureTarget.of(new Blob(50, 0.9, 0.3, 0))))
                .logEvidence())
        .isCloseTo(Math.log(50), within(0.15));
  }

  @Test
  void aPopulationThatCannotMoveIsNotCalledConverged() {
    GaussianMixtureTarget target = GaussianMixtureTarget.of(new Blob(1, 1, 0, 0));
    Draws good = draws(Aims.of(target, 400, false, new Seed(1)));
    PopulationMove frozen =
        new PopulationMove() {
          @Override
          public Swept sweep(
              List<Particle> particles,
              AnnealingTarget on,
              double beta,
              Seed seed,
              Parallel parallel) {
            return new Swept(particles, this);
          }
        };
    var population =
        ParticlePopulation.standing(
            target,
            good.positions().stream().map(x -> Particle.at(target, x)).toList(),
            frozen,
            true,
            null,
            new Seed(1));
    assertThat(draws(population).convergence().mixing()).isTrue();
    assertThat(draws(population.carriedTo(target)).convergence().mixing()).isFalse();
  }

  /** x is half-normal, and y follows it closely. Beyond x = 6 it cannot be computed. */
  private static final class Ridge implements AnnealingTarget {
    static final double WIDTH = 0.02;

    @Override
    public double[] lower() {
      return new double[] {0, -10};
    }

    @Override
    public double[] upper() {
      return new double[] {10, 10};
    }

    @Override
    public double at(double[] x) {
      return at(x, new double[2]);
    }

    @Override
    public double at(double[] x, double[] gradient) {
      gradient[1] = (x[0] - x[1]) / (WIDTH * WIDTH);
      gradient[0] = -x[0] - gradient[1];
      return x[0] > 6
          ? Double.NEGATIVE_INFINITY
          : -(x[0] * x[0] + Math.pow((x[1] - x[0]) / WIDTH, 2)) / 2;
    }

    @Override
    public double[] drawStart(UniformRandomProvider rng) {
      return new double[] {rng.nextDouble(0, 10), rng.nextDouble(-10, 10)};
    }

    @Override
    public double logStart(double[] x) {
      return -Math.log(200);
    }
  }

  private static Draws draws(IncrementalTask<AnnealingTarget, Draws> chain) {
    return chain.settle(SERIAL).result(SERIAL);
  }

  private static double mean(Draws draws, ToDoubleFunction<double[]> quantity) {
    return draws.positions().stream().mapToDouble(quantity).average().orElseThrow();
  }
}
