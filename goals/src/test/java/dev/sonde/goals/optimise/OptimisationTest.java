package dev.sonde.goals.optimise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sonde.goals.optimise.answer.OptimisationAnswer;
import dev.sonde.goals.optimise.criteria.ExpectedImprovement;
import dev.sonde.goals.optimise.problem.JudgedRun;
import dev.sonde.goals.optimise.problem.OptimisationProblem;
import dev.sonde.goals.optimise.problem.RankedRuns;
import dev.sonde.model.acquisition.AcquisitionContext;
import dev.sonde.model.acquisition.Proposal;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.space.Category;
import dev.sonde.model.space.Input;
import dev.sonde.model.space.InputSpace;
import dev.sonde.model.space.Levels;
import dev.sonde.model.space.Points;
import dev.sonde.model.space.Scale;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole searches on functions whose optimum is known. */
class OptimisationTest {
  private static double bowl(double[] x) {
    return Math.pow(x[0] - 0.3, 2) + 2 * Math.pow(x[1] - 0.6, 2) + 0.1 * Math.pow(x[0] - 0.3, 4);
  }

  private static JudgedRun best(OptimisationProblem problem, Snapshot snapshot) {
    return RankedRuns.of(problem, snapshot).best().orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-100, 1, 1e100})
  void theLastDigitsAreFoundInAnyUnit(double unit) {
    OptimisationProblem problem = Designs.problem(Designs.cube(2), 1, 0);

    Snapshot snapshot =
        Designs.optimised(problem, x -> new double[] {unit * (bowl(x) - 1)}, 6, 14, 1);

    assertThat(best(problem, snapshot).point())
        .containsExactly(new double[] {0.3, 0.6}, within(2e-3));
    assertThat(Designs.answer(problem, snapshot).gain().upper() / unit).isLessThan(0.01);
  }

  @Test
  void aSmallFeasibleRegionIsFoundAndItsConstraintBinds() {
    OptimisationProblem problem = Designs.problem(Designs.cube(2), 1, 2);
    UnaryOperator<double[]> simulator =
        x ->
            new double[] {
              x[0] + x[1],
              x[0] - 0.95,
              Points.squaredDistance(x, new double[] {0.8, 0.7}) - 0.05 * 0.05
            };

    Snapshot snapshot = Designs.optimised(problem, simulator, 6, 7, 3);

    double least = 1.5 - 0.05 * Math.sqrt(2);
    OptimisationAnswer answer = Designs.answer(problem, snapshot);
    assertThat(answer.runs().best().orElseThrow().values()[0]).isBetween(least, least + 1e-3);
    assertThat(answer.untried().means()[0]).isCloseTo(least, within(1e-3));
    assertThat(answer.binding()).containsExactly(1);
  }

  @Test
  void largeBatchesCloseInOnAConstrainedOptimum() {
    OptimisationProblem problem = Designs.problem(Designs.cube(2), 1, 1);
    UnaryOperator<double[]> simulator = x -> new double[] {bowl(x), 0.5 - x[0]};
    double[][] points = Designs.hypercube(problem.space(), 10);
    for (int round = 0; round < 3; round++) {
      AcquisitionContext context =
          new AcquisitionContext(
              problem.space(),
              Designs.fitted(problem.space(), Designs.runs(points, simulator)),
              Designs.NONE,
              Designs.NONE);
      List<Proposal> batch =
          Proposal.batch(new ExpectedImprovement(problem), context, 16, new Seed(round));
      assertThat(batch).hasSize(16).allMatch(own -> own.criterion().equals("improvement"));
      points = Points.join(points, batch.stream().map(Proposal::point).toArray(double[][]::new));
    }

    assertThat(
            best(problem, Designs.fitted(problem.space(), Designs.runs(points, simulator)))
                .values()[0])
        .isCloseTo(bowl(new double[] {0.5, 0.6}), within(5e-4));
  }

  @Test
  void constraintsThatConflictAreNamedWithTheLeastViolation() {
    OptimisationProblem problem = Designs.problem(Designs.cube(2), 1, 3);

    OptimisationAnswer answer =
        Designs.answer(
            problem,
            Designs.optimised(
                problem,
                x -> new double[] {x[1], x[0] * x[0] - 0.09, x[1] - 0.5, Math.exp(-x[0]) - 0.5},
                12,
                2,
                2));

    assertThat(answer.runs().best()).isEmpty();
    assertThat(answer.conflicting()).containsExactly(0, 2);
    assertThat(answer.runs().all().get(0).point()[0]).isBetween(0.25, 0.75);
  }

  @Test
  void wholeNumbersAndCategoriesAreSearchedWithTheRest() {
    InputSpace space =
        new InputSpace(
            List.of(
                Input.uniform("x", 0, 1),
                new Input(
                    "n",
                    0,
                    20,
                    Scale.LINEAR,
                    Optional.empty(),
                    Optional.of(new Levels.Whole(0, 21))),
                Category.ofWords("a", "b", "c").input("kind")));
    double[] offsets = {0.2, 0, 0.1};
    OptimisationProblem problem = Designs.problem(space, 1, 0);

    Snapshot snapshot =
        Designs.optimised(
            problem, x -> new double[] {bowl(x) + offsets[Category.indexAt(x[2], 3)]}, 9, 8, 2);

    Map<String, Object> found = space.shown(space.fromUnit(best(problem, snapshot).point()));
    assertThat(found).containsEntry("n", 12.0).containsEntry("kind", "b");
    assertThat((Double) found.get("x")).isCloseTo(0.3, within(0.03));
  }

  @Test
  void anOptimumBesideWhereRunsFailIsNearedAndRunsKeepToThatEdge() {
    OptimisationProblem problem = Designs.problem(Designs.cube(2), 1, 0);

    Snapshot snapshot =
        Designs.optimised(
            problem, x -> x[0] < 0.45 ? new double[0] : new double[] {bowl(x)}, 10, 20, 1);

    assertThat(best(problem, snapshot).values()[0]).isLessThan(bowl(new double[] {0.48, 0.6}));
    assertThat(Designs.answer(problem, snapshot).doubts())
        .anyMatch(text -> text.contains("Runs have failed where better designs"));
    // The objective alone would draw them all to x = 0.3.
    assertThat(
            snapshot.results().all().stream()
                .filter(run -> run.run() > 10 && run.point()[0] < 0.38)
                .count())
        .isLessThanOrEqualTo(2);
  }

  @Test
  void anOptimumAtAJumpIsNeared() {
    OptimisationProblem problem = Designs.problem(Designs.cube(2), 1, 0);

    Snapshot snapshot =
        Designs.optimised(problem, x -> new double[] {bowl(x) + (x[0] < 0.45 ? 2 : 0)}, 24, 6, 2);

    assertThat(snapshot.emulators().get(0).regimes()).hasSize(2);
    assertThat(best(problem, snapshot).values()[0]).isLessThan(bowl(new double[] {0.48, 0.6}));
  }

  @Test
  void aBadRunIsNotTheBestHoweverGoodItLooks() {
    OptimisationProblem problem = Designs.problem(Designs.cube(2), 1, 0);
    double[][] points = Designs.hypercube(problem.space(), 30);
    RunResults results =
        Designs.runs(points, x -> new double[] {Arrays.equals(x, points[7]) ? -5 : 1 + bowl(x)});

    RankedRuns ranked = RankedRuns.of(problem, Designs.fitted(problem.space(), results));

    assertThat(ranked.best().orElseThrow().values()[0]).isGreaterThan(1);
    assertThat(ranked.all().get(29).run()).isEqualTo(8);
    assertThat(ranked.all().get(29).doubtful()).isTrue();
  }

  @Test
  void aNoisyBestIsJudgedByTheEmulatorAndNotByLuck() {
    OptimisationProblem exact = Designs.problem(Designs.cube(2), 1, 0);
    OptimisationProblem noisy =
        new OptimisationProblem(
            exact.space(), exact.outputs(), exact.objectives(), List.of(), true);
    Random random = new Random(2);
    Snapshot snapshot =
        Designs.fitted(
            exact.space(),
            Designs.runs(
                Designs.hypercube(exact.space(), 150),
                x -> new double[] {bowl(x) + 0.1 * random.nextGaussian()}));

    JudgedRun judged = best(noisy, snapshot);

    assertThat(best(exact, snapshot).values()[0]).isLessThan(-0.05);
    assertThat(judged.values()[0]).isCloseTo(bowl(judged.point()), within(3 * judged.sds()[0]));
    assertThat(bowl(judged.point())).isLessThan(0.02);
    assertThat(Designs.answer(exact, snapshot).doubts())
        .anyMatch(text -> text.contains("stochastic"));
  }

  @Test
  void anObjectiveThatHasNotVariedIsNoReasonToStop() {
    OptimisationProblem problem = Designs.problem(Designs.cube(2), 1, 0);
    Snapshot snapshot = Designs.optimised(problem, x -> new double[] {3}, 12, 2, 3);
    OptimisationGoal goal =
        new OptimisationGoal(problem, new ExpectedImprovement(problem), Optional.of(1.0));

    assertThat(goal.reached(snapshot.with(Optional.of(Designs.answer(problem, snapshot)))))
        .isEmpty();
    double[][] points = RunResults.points(snapshot.results().all());
    for (int i = 12; i < points.length; i++) {
      assertThat(Points.gap(points[i], Arrays.copyOf(points, i))).isGreaterThan(0.05);
    }
  }

  @Test
  void aConstraintThatHasNeverVariedIsADoubt() {
    OptimisationProblem problem = Designs.problem(Designs.cube(2), 1, 1);

    Snapshot snapshot = Designs.optimised(problem, x -> new double[] {bowl(x), 1}, 12, 1, 2);

    assertThat(Designs.answer(problem, snapshot).doubts())
        .anyMatch(text -> text.contains("the same y1"));
  }

  @Test
  void threeObjectivesSpreadOverTheirFront() {
    OptimisationProblem problem = Designs.problem(Designs.cube(2), 3, 0);
    double[][] corners = {{0.2, 0.2}, {0.8, 0.2}, {0.5, 0.7}};

    Snapshot snapshot =
        Designs.optimised(
            problem,
            x -> Arrays.stream(corners).mapToDouble(c -> Points.squaredDistance(x, c)).toArray(),
            10,
            4,
            3);

    assertThat(Designs.answer(problem, snapshot).gain().mean()).isBetween(0.01, 0.5);
    // The front is the triangle between the corners, which is 15% of the box.
    assertThat(RunResults.points(snapshot.results().all().subList(10, 22)))
        .satisfies(
            points ->
                assertThat(
                        Arrays.stream(points)
                            .filter(x -> x[1] > 0.17 && x[1] < 0.75 - Math.abs(x[0] - 0.5) * 5 / 3))
                    .hasSizeGreaterThanOrEqualTo(10));
  }
}
