package dev.sonde.model.gp.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sonde.model.Cases;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.gp.GaussianProcess;
import dev.sonde.model.gp.Projection;
import dev.sonde.model.gp.Trend;
import dev.sonde.model.gp.kernel.KernelFamily;
import dev.sonde.model.gp.kernel.Kernels;
import dev.sonde.model.gp.kernel.ProductKernel;
import dev.sonde.model.gp.noise.Nugget;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class KrigingTest {
  private static final TrainingSet RUNS = Cases.runs(Cases.points(25, 3, 1), Cases::wave);
  private static final double[][] SITES = Cases.points(11, 3, 2);

  private static final Nugget NUGGET = new Nugget(1e-3);

  static Stream<Arguments> models() {
    return Kernels.ALL.stream()
        .flatMap(
            kernel ->
                IntStream.rangeClosed(0, 2)
                    .mapToObj(
                        degree ->
                            Arguments.of(
                                ProductKernel.stationary(
                                    kernel,
                                    new double[] {0.3, 0.6, 0.9},
                                    new double[] {0, 1.5, -2}),
                                Trend.polynomial(degree, RUNS.points()))));
  }

  @ParameterizedTest
  @MethodSource("models")
  void meansAndCovariancesFollowTheFormulas(ProductKernel kernel, Trend trend) {
    assertMatches(
        Kriging.of(kernel, NUGGET, trend, RUNS.points(), RUNS.values()),
        new TextbookKriging(kernel, NUGGET, trend, RUNS.points(), RUNS.values()));
  }

  @ParameterizedTest
  @MethodSource("models")
  void conditioningRunByRunEqualsTakingAllAtOnce(ProductKernel kernel, Trend trend) {
    TrainingSet first = RUNS.subset(IntStream.range(0, 15).toArray());
    Kriging start = Kriging.of(kernel, NUGGET, trend, first.points(), first.values());
    Kriging kriging = start;
    for (int i = 15; i < RUNS.size(); i++) {
      kriging = kriging.condition(RUNS.points()[i], RUNS.values()[i]);
    }
    assertMatches(
        kriging, new TextbookKriging(kernel, NUGGET, trend, RUNS.points(), RUNS.values()));
    assertMatches(
        start, new TextbookKriging(kernel, NUGGET, trend, first.points(), first.values()));
  }

  @ParameterizedTest
  @MethodSource("models")
  void leaveOneOutEqualsFittingWithoutEachRun(ProductKernel kernel, Trend trend) {
    GaussianProcess.LeaveOneOut left =
        Kriging.of(kernel, NUGGET, trend, RUNS.points(), RUNS.values()).leaveOneOut();
    for (int i = 0; i < RUNS.size(); i++) {
      int out = i;
      TrainingSet rest =
          RUNS.subset(IntStream.range(0, RUNS.size()).filter(j -> j != out).toArray());
      TextbookKriging oracle =
          new TextbookKriging(kernel, NUGGET, trend, rest.points(), rest.values());
      double[] x = RUNS.points()[i];
      assertThat(left.means()[i]).isCloseTo(oracle.mean(x), within(1e-8));
      assertThat(left.variances()[i])
          .isCloseTo(oracle.covariance(x, x) + NUGGET.variance(), within(1e-8));
    }
  }

  @Test
  void repeatedPointsWithoutANuggetStillInterpolate() {
    for (KernelFamily kernel : Kernels.ALL) {
      double[] near = RUNS.points()[1].clone();
      near[0] += 1e-13;
      TrainingSet runs =
          Cases.runs(Points.join(RUNS.points(), RUNS.points()[0], near), Cases::wave);
      Kriging kriging =
          Kriging.of(
                  ProductKernel.stationary(kernel, new double[] {0.3, 0.6, 0.9}),
                  new Nugget(0),
                  Trend.CONSTANT,
                  runs.points(),
                  runs.values())
              .condition(runs.points()[2], runs.values()[2]);
      Projection atRuns = kriging.project(runs.points());
      for (int i = 0; i < runs.size(); i++) {
        assertThat(atRuns.mean(i)).isCloseTo(runs.values()[i], within(1e-6));
        assertThat(atRuns.variance(i)).isBetween(0.0, 1e-9);
      }
    }
  }

  @Test
  void farApartPointsInManyInputsAreUncorrelatedAndNotNaN() {
    double[] lengths = new double[100];
    Arrays.fill(lengths, 1e-4);
    TrainingSet runs = Cases.runs(Cases.points(9, 100, 3), Cases::wave);
    Projection site =
        Kriging.of(
                ProductKernel.stationary(Kernels.MATERN52, lengths),
                new Nugget(0),
                Trend.CONSTANT,
                runs.points(),
                runs.values())
            .project(Cases.points(1, 100, 4));
    assertThat(site.mean(0))
        .isCloseTo(Arrays.stream(runs.values()).average().orElseThrow(), within(1e-12));
    assertThat(site.variance(0)).isCloseTo(1 + 1.0 / 9, within(1e-12));
  }

  @Test
  void aTrendKeepsOnlyWhatTheRunsCanTellApart() {
    double[][] points = Cases.points(30, 2, 5);
    assertThat(Trend.polynomial(2, points).size()).isEqualTo(6);
    assertThat(Trend.polynomial(2, Arrays.copyOf(points, 7)).size()).isEqualTo(3);
    Arrays.stream(points).forEach(point -> point[1] = Math.rint(point[1]));
    assertThat(Trend.polynomial(2, points).terms()).hasSize(5).doesNotContain(Trend.Term.of(1, 1));
  }

  private static void assertMatches(Kriging kriging, TextbookKriging oracle) {
    Projection sites = kriging.project(SITES);
    DMatrixRMaj covariances = sites.covariances(kriging.project(Arrays.copyOf(SITES, 4)));
    assertThat(kriging.residualSquares()).isCloseTo(oracle.squares(), within(1e-7));
    for (int i = 0; i < SITES.length; i++) {
      assertThat(sites.mean(i)).isCloseTo(oracle.mean(SITES[i]), within(1e-8));
      assertThat(sites.variance(i)).isCloseTo(oracle.covariance(SITES[i], SITES[i]), within(1e-8));
      assertThat(covariances.get(i, 3))
          .isCloseTo(oracle.covariance(SITES[i], SITES[3]), within(1e-8));
    }
  }
}
