package dev.sonde.goals.emulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sonde.config.reader.StudyFile;
import dev.sonde.config.study.Study;
import dev.sonde.model.BadInputException;
import dev.sonde.model.acquisition.RoundRobinCriterion;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class EmulationKeysTest {
  private static final String STUDY =
      """
      name = flood
      inputs = [{ name = flow, range = [300, 3500] }]
      outputs = [{ name = level }]
      budget.runs = 20
      """;

  @Test
  void aTargetOutsideZeroToOneIsNamed() {
    assertThatThrownBy(() -> StudyFile.inProcess(STUDY, List.of("goal.target-q2=99")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("goal.target-q2", "between 0 and 1");
  }

  @Test
  void anErrorInTheGoalIsReportedBesideOneInAnInput() {
    assertThatThrownBy(
            () ->
                StudyFile.inProcess(
                    STUDY, List.of("goal.target-q2=99", "inputs.flow.range=[2, 1]")))
        .hasMessageContainingAll("goal.target-q2", "inputs.flow.range");
  }

  @Test
  void modesAreSpreadOverTheSlotsInAStoredStudyToo() {
    Study study = StudyFile.inProcess(STUDY, List.of("simulator.slots=6", "goal.modes=spread"));
    Study stored = StudyFile.stored(study.text().json(), Path.of("."), Optional.empty());

    assertThat(List.of(study, stored))
        .map(own -> ((RoundRobinCriterion) own.goal().criterion()).spread())
        .containsExactly(6, 6);
  }
}
