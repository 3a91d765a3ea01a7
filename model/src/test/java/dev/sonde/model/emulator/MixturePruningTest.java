package dev.sonde.model.emulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.sonde.model.Cases;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.gp.ProcessVariance;
import dev.sonde.model.gp.Trend;
import dev.sonde.model.gp.kernel.Kernels;
import dev.sonde.model.gp.kernel.ProductKernel;
import dev.sonde.model.gp.noise.Nugget;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MixturePruningTest {
  private static final TrainingSet RUNS =
      Cases.runs(Cases.points(20, 2, 1), x -> 3 + Cases.wave(x));
  private static final double[][] SITES = Cases.points(700, 2, 2);

  @Test
  void nearCopiesAreDroppedAndThePredictionsHardlyMove() {
    Emulator whole =
        MixturePruning.of(
            mixture(OutputTransform.NONE, 0.1, 0.101, 0.102, 0.6, 0.61, 0.62), Parallel.SERIAL);
    Emulator pruned =
        GpParameters.emulator(GpParameters.of(whole), null, RUNS, Parallel.SERIAL).pruned();

    assertThat(whole.members()).hasSize(6);
    assertThat(pruned.members()).hasSize(2);
    List<Prediction> all = whole.predict(SITES);
    List<Prediction> few = pruned.predict(SITES);
    for (int i = 0; i < SITES.length; i++) {
      assertThat(few.get(i).mean()).isCloseTo(all.get(i).mean(), within(0.2 * all.get(i).sd()));
      assertThat(few.get(i).sd()).isCloseTo(all.get(i).sd(), withinPercentage(15));
    }
  }

  @Test
  void besideALargeOtherErrorOneMemberIsEnough() {
    Emulator whole = mixture(OutputTransform.NONE, 0.1, 0.6);

    assertThat(MixturePruning.of(whole, Parallel.SERIAL).pruned().members()).hasSize(2);
    assertThat(MixturePruning.of(whole, 10, Parallel.SERIAL).pruned().members()).hasSize(1);
  }

  @ParameterizedTest
  @EnumSource(OutputTransform.class)
  void meansAloneAndPredictionsInBulkAreThoseOfOnePointAtATime(OutputTransform transform) {
    Emulator emulator = mixture(transform, 0.2, 0.5);
    double[] means = emulator.means(SITES, Parallel.SERIAL);
    List<Prediction> bulk = emulator.predict(SITES);

    for (int i = 0; i < SITES.length; i++) {
      Prediction one = emulator.predict(new double[][] {SITES[i]}).get(0);
      assertThat(means[i]).isCloseTo(one.mean(), within(1e-10));
      assertThat(bulk.get(i).mean()).isCloseTo(one.mean(), within(1e-10));
      assertThat(bulk.get(i).sd()).isCloseTo(one.sd(), within(1e-9));
      for (double probability : new double[] {1e-5, 0.025, 0.5, 0.975}) {
        // The distribution function is exact, and does not use the table.
        assertThat(one.cumulative(one.quantile(probability))).isCloseTo(probability, within(1e-7));
      }
    }
  }

  private static Emulator mixture(OutputTransform transform, double... lengths) {
    return Emulator.of(
        Arrays.stream(lengths)
            .mapToObj(
                length ->
                    new MixtureComponent(
                        1.0 / lengths.length,
                        OutputScale.of(transform, RUNS.values()),
                        ProductKernel.stationary(Kernels.MATERN52, new double[] {length, length}),
                        new Nugget(1e-8),
                        Trend.polynomial(1, RUNS.points()),
                        new ProcessVariance.Integrated()))
            .toList(),
        RUNS,
        Parallel.SERIAL);
  }
}
