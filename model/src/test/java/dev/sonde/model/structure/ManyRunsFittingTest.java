package dev.sonde.model.structure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.sonde.model.Cases;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.Accuracy;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.EmulatorFit;
import dev.sonde.model.emulator.GpParameters;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.fitting.EmulatorSettings;
import dev.sonde.model.gp.kernel.Kernels;
import dev.sonde.model.space.Points;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class ManyRunsFittingTest {
  private static final double[][] POINTS = Cases.points(8_000, 2, 1);
  private static final double[][] SITES = Cases.points(1_000, 2, 2);
  private static final EmulatorSettings PLAIN =
      EmulatorSettings.AUTO.withForm(Kernels.MATERN52, EmulatorSettings.TrendKind.CONSTANT);

  @Test
  void ripplesThatASampleTakesForNoiseAreLearnt() {
    ToDoubleFunction<double[]> rippled =
        x -> 3 * x[0] + x[1] + 0.1 * Math.sin(130 * x[0]) * Math.sin(120 * x[1]);
    Emulator emulator = fit(EmulatorSettings.AUTO, Cases.runs(POINTS, rippled)).emulator();

    assertThat(emulator.isApproximate()).isTrue();
    Accuracy accuracy = tested(emulator, rippled);
    assertThat(accuracy.rmse()).as("the ripples' own is 0.05").isLessThan(0.015);
    assertThat(accuracy.coverage()).isBetween(0.92, 0.98);
  }

  @Test
  void aJumpIsFoundAndTheSavedFormGivesTheSamePredictionsInAnyOrderOfTheRuns() {
    ToDoubleFunction<double[]> jumping = x -> Cases.wave(x) + (x[0] + 0.2 * x[1] > 0.8 ? 3 : 0);
    TrainingSet runs = Cases.runs(POINTS, jumping);
    EmulatorFit fit = fit(EmulatorSettings.AUTO, runs);
    Emulator emulator = fit.emulator();
    double[][] away = {{0.3, 0.3}, {0.95, 0.6}};

    assertThat(emulator.regimes()).hasSize(2);
    assertThat(fit.accuracy().count()).isEqualTo(1_000);
    assertThat(tested(emulator, jumping).coverage()).isGreaterThan(0.92);
    assertThat(emulator.means(away, Parallel.SERIAL))
        .containsExactly(Cases.runs(away, jumping).values(), within(1e-3));
    Emulator restored =
        GpParameters.emulator(
            GpParameters.of(emulator),
            emulator.structure(),
            runs.subset(Points.goldenOrder(runs.size())),
            Parallel.SERIAL);
    assertThat(restored.means(away, Parallel.SERIAL))
        .containsExactly(emulator.means(away, Parallel.SERIAL), within(1e-5));
  }

  @Test
  void noiseIsMeasuredAndAFitIsCarriedAcrossTheSwitch() {
    Random random = new Random(1);
    ToDoubleFunction<double[]> noisy = x -> Cases.wave(x) + 0.1 * random.nextGaussian();
    TrainingSet runs = Cases.runs(POINTS, noisy);
    var chain = EmulatorFitting.of(PLAIN, new Seed(1), first(runs, 100)).settle(Parallel.SERIAL);
    for (int size : new int[] {4_000, 5_000}) {
      chain = chain.carriedTo(first(runs, size)).settle(Parallel.SERIAL);
    }
    EmulatorFit fit = chain.result(Parallel.SERIAL);

    assertThat(fit.fittedOn()).isEqualTo(5_000);
    assertThat(fit.isNoisy()).isTrue();
    assertThat(fit.emulator().predict(SITES).get(0).noiseSd()).isCloseTo(0.1, withinPercentage(8));
    assertThat(tested(fit.emulator(), noisy).coverage()).isBetween(0.92, 0.98);
    assertThat(tested(fit.emulator(), Cases::wave).rmse()).isLessThan(0.02);
  }

  private static TrainingSet first(TrainingSet runs, int count) {
    return runs.subset(IntStream.range(0, count).toArray());
  }

  private static EmulatorFit fit(EmulatorSettings settings, TrainingSet runs) {
    return EmulatorFitting.of(settings, new Seed(1), runs)
        .settle(Parallel.SERIAL)
        .result(Parallel.SERIAL);
  }

  private static Accuracy tested(Emulator emulator, ToDoubleFunction<double[]> function) {
    return Accuracy.of(emulator.predict(SITES), Cases.runs(SITES, function).values());
  }
}
