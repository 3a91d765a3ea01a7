package dev.sonde.model.acquisition;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulator.EmulatorFit;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.fields.FieldCases;
import dev.sonde.model.fields.FieldFit;
import dev.sonde.model.fields.FieldSettings;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RoundRobinCriterionTest {
  @Test
  void fieldsTakeTurnsThroughTheirFirstPoorMode() {
    // A smooth pattern, and two weaker ones that no emulator can follow.
    FieldFit rough =
        FieldCases.fit(
            FieldSettings.usual("f"),
            FieldCases.runs(
                20,
                1,
                x -> new double[] {-9 * x[0], Math.sin(900 * x[1]), 0.5 * Math.sin(700 * x[2])}));
    FieldFit smooth =
        FieldCases.fit(
            FieldSettings.usual("g"), FieldCases.runs(20, 1, x -> new double[] {x[0], -x[0]}));
    Snapshot snapshot =
        new Snapshot(
            RunResults.NONE,
            List.of(),
            List.of(rough, smooth),
            Optional.empty(),
            20,
            Optional.empty());
    List<EmulatorFit> modes = rough.emulator().modes();
    EmulatorFit only = smooth.emulator().modes().get(0);

    assertThat(served(snapshot, List.of(0, 1), 1))
        .containsExactly(modes.get(1), only, modes.get(1), only);
    assertThat(served(snapshot, List.of(0), 5))
        .containsExactly(modes.get(1), modes.get(2), modes.get(1), modes.get(2));
  }

  private static List<EmulatorFit> served(Snapshot snapshot, List<Integer> fields, int spread) {
    RoundRobinCriterion steering =
        new RoundRobinCriterion(new Imse(), List.of(), fields, 0.95, spread);
    return IntStream.range(20, 24)
        .mapToObj(runs -> steering.served(snapshot, runs).get(0))
        .toList();
  }
}
