package dev.sonde.model.emulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sonde.model.Cases;
import dev.sonde.model.compute.Parallel;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class EmulatorFitTest {
  private static final TrainingSet RUNS = Cases.runs(Cases.points(10, 2, 1), Cases::wave);
  private static final EmulatorFit FIT =
      EmulatorFit.of(
          Emulator.provisional(RUNS.subset(new int[] {0, 1, 3, 4, 5, 6, 7, 8})),
          FitMethod.NONE,
          List.of(),
          Parallel.SERIAL);

  static Stream<Named<TrainingSet>> newerRuns() {
    TrainingSet known = FIT.emulator().data();
    double[] corrected = known.values().clone();
    corrected[2] += 0.5;
    return Stream.of(
        Named.of("one at the end", known.with(RUNS.points()[9], RUNS.values()[9])),
        Named.of("one in the middle", RUNS),
        Named.of("one value corrected", new TrainingSet(known.points(), corrected)),
        Named.of("two withdrawn", known.subset(new int[] {0, 1, 2, 4, 6, 7})));
  }

  @ParameterizedTest
  @MethodSource("newerRuns")
  void aConditionedFitInterpolatesExactlyTheRunsThatItIsGiven(TrainingSet runs) {
    EmulatorFit conditioned = FIT.conditionedOn(runs, Parallel.SERIAL);

    assertThat(conditioned.emulator().data().points()).isDeepEqualTo(runs.points());
    assertThat(
            conditioned.emulator().predict(runs.points()).stream()
                .mapToDouble(Prediction::mean)
                .toArray())
        .containsExactly(runs.values(), within(1e-4));
    assertThat(conditioned.fittedOn()).isEqualTo(Math.min(8, runs.size()));
  }
}
