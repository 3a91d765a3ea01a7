package dev.sonde.goals.match.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sonde.goals.match.nroy.MatchAnswer;
import dev.sonde.goals.match.problem.MatchProblem;
import dev.sonde.model.space.Input;
import dev.sonde.model.space.InputSpace;
import java.util.List;
import org.junit.jupiter.api.Test;

class MatchSummaryTest {
  private static final MatchAnswer.TargetDiagnostics BEYOND = missed("c", 5);

  @Test
  void aTargetThatIsOutOfReachIsNotBlamedForTheConflictOfTwoOthers() {
    assertThat(empty(12, 14, BEYOND, missed("a", 0)))
        .contains("Out of reach even alone: c.", "In conflict with that: a.");
    assertThat(empty(12, 14, BEYOND, missed("a", 0), missed("b", 0)))
        .contains("In conflict with that or with each other: a, b.");
  }

  @Test
  void anInputThatIsKeptWhereNoVolumeWasFoundIsGiven() {
    assertThat(empty(2.9, 14)).contains("x = 0.5 is not ruled out").doesNotContain("reconcile");
  }

  @Test
  void aRunJustAboveTheCutoffIsNotRoundedOntoIt() {
    assertThat(empty(12, 3.0041, BEYOND)).contains("No run meets the targets", "run 7 (3.004)");
    assertThat(empty(12, 3.2841, BEYOND)).contains("run 7 (3.28)");
  }

  private static MatchAnswer.TargetDiagnostics missed(String name, double least) {
    return new MatchAnswer.TargetDiagnostics(name, false, 0.9, least, 12, 0.1, 0);
  }

  private static String empty(
      double least, double bestRun, MatchAnswer.TargetDiagnostics... targets) {
    MatchProblem problem =
        new MatchProblem(
            new InputSpace(List.of(Input.uniform("x", 0, 1))), List.of(), 3, 1, 0, List.of());
    MatchAnswer answer =
        new MatchAnswer(
            9,
            true,
            0,
            0,
            0,
            Double.NaN,
            List.of(),
            List.of(),
            new MatchAnswer.Scored(new double[] {0.5}, least),
            List.of(),
            List.of(targets),
            List.of(new MatchAnswer.Ranked(7, bestRun, "c")),
            List.of(),
            List.of(),
            List.of(),
            List.of());
    return new MatchSummary(problem, answer, false).text();
  }
}
