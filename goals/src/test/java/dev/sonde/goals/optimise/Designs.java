package dev.sonde.goals.optimise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sonde.goals.optimise.answer.OptimisationAnswer;
import dev.sonde.goals.optimise.criteria.ExpectedImprovement;
import dev.sonde.goals.optimise.problem.Objective;
import dev.sonde.goals.optimise.problem.OptimisationProblem;
import dev.sonde.goals.optimise.problem.OutputConstraint;
import dev.sonde.model.acquisition.AcquisitionContext;
import dev.sonde.model.acquisition.Proposal;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.EmulatorFit;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.fitting.EmulatorSettings;
import dev.sonde.model.fitting.PriorKind;
import dev.sonde.model.space.Input;
import dev.sonde.model.space.InputSpace;
import dev.sonde.model.space.LatinHypercube;
import dev.sonde.model.space.Points;
import dev.sonde.model.structure.EmulatorFitting;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Small optimisations on the unit cube, without a study. */
public final class Designs {
  public static final double INF = Double.POSITIVE_INFINITY;
  public static final double[][] NONE = {};

  private static final EmulatorSettings MAP =
      EmulatorSettings.AUTO.withInference(EmulatorSettings.Inference.MAP, PriorKind.LOGNORMAL);

  private Designs() {}

  public static InputSpace cube(int dimension) {
    return new InputSpace(
        IntStream.range(0, dimension).mapToObj(k -> Input.uniform("x" + k, 0, 1)).toList());
  }

  /** The first outputs are minimised, and each of the others must be at most 0. */
  public static OptimisationProblem problem(InputSpace space, int objectives, int constraints) {
    return new OptimisationProblem(
        space,
        IntStream.range(0, objectives + constraints).toArray(),
        IntStream.range(0, objectives).mapToObj(j -> new Objective(j, "y" + j, false)).toList(),
        IntStream.range(objectives, objectives + constraints)
            .mapToObj(j -> new OutputConstraint(j, "y" + j, -INF, 0))
            .toList(),
        false);
  }

  /** A simulator gives no outputs where it fails. */
  public static RunResults runs(double[][] points, UnaryOperator<double[]> simulator) {
    return new RunResults(
        IntStream.range(0, points.length)
            .mapToObj(i -> new RunResults.Result(i + 1, points[i], simulator.apply(points[i])))
            .toList());
  }

  public static double[][] hypercube(InputSpace space, int count) {
    return space.levelled(LatinHypercube.maximin(count, space.dimension(), new Seed(1).rng()));
  }

  public static Snapshot fitted(InputSpace space, RunResults results) {
    return new Snapshot(
        results,
        IntStream.range(0, results.successes().get(0).outputs().length)
            .mapToObj(j -> fit(MAP.with(space.categories()), results.output(j).orElseThrow()))
            .toList(),
        results.survival().map(labels -> fit(EmulatorSettings.SURVIVAL, labels)),
        results.size());
  }

  private static EmulatorFit fit(EmulatorSettings settings, TrainingSet data) {
    return EmulatorFitting.of(settings, new Seed(1), data)
        .settle(Parallel.SERIAL)
        .result(Parallel.SERIAL);
  }

  /** A hypercube, and then so many rounds of so many proposals. */
  public static Snapshot optimised(
      OptimisationProblem problem,
      UnaryOperator<double[]> simulator,
      int opening,
      int rounds,
      int batch) {
    InputSpace space = problem.space();
    double[][] points = hypercube(space, opening);
    for (int round = 0; round < rounds; round++) {
      AcquisitionContext context =
          new AcquisitionContext(space, fitted(space, runs(points, simulator)), NONE, NONE);
      for (Proposal next :
          Proposal.several(new ExpectedImprovement(problem), context, batch, new Seed(round))) {
        assertThat(next.fault()).isEmpty();
        points = Points.join(points, next.point());
      }
    }
    return fitted(space, runs(points, simulator));
  }

  public static OptimisationAnswer answer(OptimisationProblem problem, Snapshot snapshot) {
    return (OptimisationAnswer)
        new OptimisationGoal(problem, new ExpectedImprovement(problem), Optional.empty())
            .finish(snapshot, Optional.empty(), new Seed(1), Parallel.SERIAL);
  }
}
