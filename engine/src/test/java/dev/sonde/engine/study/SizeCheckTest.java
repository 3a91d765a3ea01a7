package dev.sonde.engine.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sonde.config.reader.StudyFile;
import dev.sonde.engine.CampaignPlan;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SizeCheckTest {
  private static final String STOCHASTIC = "simulator.stochastic=true";

  private static final String FIDELITY =
      "inputs=[{name=x, range=[0,1]}, {name=mesh, levels=[coarse,fine], fidelity=true}]";

  // By its runs, this study would need 200 GB.
  @Test
  void repeatsCostNoMoreThanTheirPoints() {
    assertThatCode(() -> SizeCheck.check(plan(), 100, inputs(49_900, 200)))
        .doesNotThrowAnyException();
  }

  @Test
  void withAFidelityADeterministicStudysBudgetIsAllNewPoints() {
    assertThatThrownBy(() -> SizeCheck.check(plan(FIDELITY), 4_001, inputs(5_594, 1_000)))
        .hasMessageContaining("over the limit of 9594 runs for a study with a fidelity");
  }

  @Test
  void distinctPointsHaveALimitOfTheirOwnOnlyWhereKrigingIsExact() {
    assertThatThrownBy(() -> SizeCheck.check(plan(STOCHASTIC, FIDELITY), 0, inputs(5_001, 5_001)))
        .hasMessageContaining("5001 distinct points, and the limit is 5000");
    assertThatThrownBy(() -> SizeCheck.check(plan(STOCHASTIC), 1, inputs(100_000, 10)))
        .hasMessageContaining("over the limit of 100000 runs");
    assertThatCode(() -> SizeCheck.check(plan(), 50_000, inputs(50_000, 50_000)))
        .doesNotThrowAnyException();
    assertThat(SizeCheck.mostRuns(plan(), List.of())).isEqualTo(100_000);
  }

  @Test
  void whatCannotPoolRepeatsKeepsTheLowerLimit() {
    assertThatThrownBy(
            () -> SizeCheck.check(plan(STOCHASTIC, "outputs.y.field=true"), 0, inputs(5_001, 10)))
        .hasMessageContaining("5000 runs for a study with a field");
    assertThatThrownBy(
            () -> SizeCheck.check(plan(STOCHASTIC, "goal.criterion=entropy"), 1, inputs(5_000, 10)))
        .hasMessageContaining("entropy, which is limited to 5000 runs");
  }

  private static List<Map<String, Double>> inputs(int runs, int points) {
    return IntStream.range(0, runs)
        .mapToObj(i -> Map.of("x", (double) (i % points) / points))
        .toList();
  }

  private static CampaignPlan plan(String... overrides) {
    Map<String, Object> keys =
        Map.of(
            "name", "large",
            "inputs", List.of(Map.of("name", "x", "range", List.of(0, 1))),
            "outputs", List.of(Map.of("name", "y")),
            "simulator", Map.of("type", "external"),
            "budget", Map.of("runs", 0));
    return CampaignPlans.of(StudyFile.of(keys, "study.conf", List.of(overrides), Path.of(".")));
  }
}
