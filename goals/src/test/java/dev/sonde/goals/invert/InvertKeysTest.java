package dev.sonde.goals.invert;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.sonde.config.reader.StudyFile;
import dev.sonde.config.study.Study;
import dev.sonde.goals.invert.problem.InversionProblem;
import dev.sonde.goals.invert.problem.Observation;
import dev.sonde.model.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InvertKeysTest {
  private static final String STUDY =
      """
      name = river
      inputs = [{ name = flow, range = [300, 3500], scale = log }, { name = k, range = [10, 60] }, { name = bed, range = [45, 55] }]
      outputs = [{ name = level }, { name = speed }]
      simulator.command = "echo {k}"
      budget.runs = 30
      goal {
        type = invert
        observations = seen.csv
        noise { level = 0.02, speed = 0.1 }
        prior = [{ input = k, mean = 35, sd = 7.5 }, { input = bed, mean = 49, sd = 1.5 }]
      }
      """;

  @TempDir Path folder;
  private String table = "Date;Level;Flow;speed\nMay;52,5;300;1,5\nJune;;3500;2\nJuly;NA;900;\n";

  @Test
  void thePriorFollowsFromMeansAndSdsAndRowsMayLackOutputs() throws IOException {
    InversionProblem problem =
        problem(read("goal.virtual-size=3", "goal.correlations=[{inputs=[bed,k],value=-0.5}]"));

    assertThat(problem.prior().freedom()).isEqualTo(3 + 2 + 2);
    assertThat(problem.prior().mean()).containsExactly(new double[] {0.5, 0.4}, within(1e-12));
    assertThat(problem.prior().scale()[1])
        .containsExactly(new double[] {4 * -0.5 * 0.15 * 0.15, 4 * 0.15 * 0.15}, within(1e-12));
    assertThat(problem.parameterNames())
        .containsExactly("mean_k", "mean_bed", "sd_k", "sd_bed", "cor_k_bed");
    assertThat(problem.observations()).extracting(Observation::line).containsExactly(2, 3);
    assertThat(problem.observations().get(1).outputs()).containsExactly(1);
    assertThat(problem.observations().get(1).point()[0]).isCloseTo(1, within(1e-12));
  }

  @Test
  void theOtherWaysToGiveThePriorAgree() throws IOException {
    double[][] plain = problem(read()).prior().scale();
    var outright =
        problem(
                read(
                    "goal.prior=[{input=k,mean=35},{input=bed,mean=49}]",
                    "goal.scale-matrix=[[112.5,0],[0,4.5]]",
                    "goal.degrees-of-freedom=9"))
            .prior();
    var manning =
        problem(
                read(
                    "goal.prior=[{input=k,mean=35,reciprocal-sd="
                        + 7.5 / 35 / 35
                        + "},{input=bed,mean=49,sd=1.5}]"))
            .prior();

    assertThat(outright.freedom()).isEqualTo(9);
    for (int k = 0; k < 2; k++) {
      assertThat(outright.scale()[k]).containsExactly(plain[k], within(1e-12));
      assertThat(manning.scale()[k]).containsExactly(plain[k], within(1e-12));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          goal.prior=[{input=bde,mean=1,sd=1}]                | did you mean bed?
          goal.prior=[{input=k,mean=35,sd=1}]                 | no column for the input bed
          goal.prior=[{input=k,mean=35},{input=k,mean=35}]    | is k a second time
          goal.prior=[]                                       | at least one input
          goal.noise.level=null                               | goal.noise.level is missing
          goal.noise.level=0                                  | a number above 0
          goal.noise.levl=1                                   | did you mean level?
          goal.correlations=[{inputs=[k,k],value=0.5}]        | two different inputs
          goal.correlations=[{inputs=[k,bed],value=1}]        | between -1 and 1
          goal.scale-matrix=[[1,2],[2,1]]                     | positive definite
          goal.degrees-of-freedom=1                           | at least 2
          goal.correction-runs=7                              | from 8
          goal={correction-runs=8, emulator-error=joint}      | cannot be joint
          goal.target-q2=0.9                                  | not a known key
          goal.observations=gone.csv                          | does not exist
          inputs.flow.range=[400,3500]                        | flow = 300 on line 2, outside its range
          """)
  void aWrongKeyIsNamedWithItsRemedy(String override, String message) {
    assertThatThrownBy(() -> read(override))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aTableAtFaultIsNamedByLineAndCause() {
    table = "flow,level,speed\n400,52,1\n,52,1\n";
    assertThatThrownBy(this::read).hasMessageContaining("has no flow on line 3");
    table = "flow,levle,speed\n400,52,1\n";
    assertThatThrownBy(this::read).hasMessageContaining("no column level");
    table = "flow,level,speed\n" + "400,52,1\n".repeat(2001);
    assertThatThrownBy(this::read).hasMessageContaining("the limit is 2000");
  }

  @Test
  void aStoredStudyNeedsNoTableAndAsksTheSameQuestion() throws IOException {
    Study study = read();
    assertThat(read("goal.criterion=wimse", "budget.runs=50").answerKey())
        .isEqualTo(study.answerKey());
    assertThat(read("goal.noise.level=0.03").answerKey()).isNotEqualTo(study.answerKey());
    Files.delete(folder.resolve("seen.csv"));

    Study stored =
        StudyFile.stored(study.text().json(), folder, Optional.of(study.measurements().json()));

    assertThat(stored.answerKey()).isEqualTo(study.answerKey());
    assertThat(problem(stored).observations())
        .usingRecursiveComparison()
        .isEqualTo(problem(study).observations());
  }

  private Study read(String... overrides) throws IOException {
    Files.writeString(folder.resolve("seen.csv"), table);
    return StudyFile.read(
        Files.writeString(folder.resolve("study.conf"), STUDY), List.of(overrides));
  }

  private static InversionProblem problem(Study study) {
    return ((InversionGoal) study.goal()).problem();
  }
}
