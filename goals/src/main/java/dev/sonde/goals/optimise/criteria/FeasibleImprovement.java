package dev.sonde.goals.optimise.criteria;

import dev.sonde.goals.optimise.problem.Objective;
import dev.sonde.goals.optimise.problem.OptimisationProblem;
import dev.sonde.goals.optimise.problem.OutputConstraint;
import dev.sonde.goals.optimise.problem.ParetoFront;
import dev.sonde.goals.optimise.problem.RankedRuns;
import dev.sonde.model.emulator.Bounds;
import dev.sonde.model.emulator.Emulator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * The expected gain of a run, times its chance of meeting the constraints. The gain is in
 * hypervolume: over the boxes [l, u] that the front does not dominate, Σ Πⱼ (EIⱼ(uⱼ) − EIⱼ(lⱼ)),
 * since the outputs' errors are independent. With one objective that is the expected improvement.
 * With no box it is the chance alone.
 */
final class FeasibleImprovement implements LogScore {
  /** No output is known to better than this share of its spread. */
  private static final double LEAST_BLUR = 1e-9;

  /** One output; {@code bounds} are what its values are cut to. */
  record Output(OutputForecast forecast, Bounds bounds, double spread) {
    static Output of(Emulator emulator, OutputForecast forecast) {
      return new Output(forecast, emulator.structure().bounds(), RankedRuns.spread(emulator));
    }
  }

  private final OptimisationProblem problem;
  private final List<Objective> objectives;
  private final List<OutputConstraint> constraints = new ArrayList<>();
  private final List<Output> outputs;
  private final double doubt;

  /** By objective, the losses at which boxes begin or end, in ascending order. */
  private final double[][] cuts;

  /** By box and objective, the indices of its lower and its upper cut. */
  private final int[][][] boxes;

  /** {@code doubt} is a factor on the objectives' standard deviations. */
  FeasibleImprovement(
      OptimisationProblem problem, List<Output> outputs, List<ParetoFront.Box> all, double doubt) {
    this.problem = problem;
    this.outputs = outputs;
    this.doubt = doubt;
    objectives = all.isEmpty() ? List.of() : problem.objectives();
    problem.constraints().forEach(constraint -> constraints.add(openEnds(constraint)));
    cuts = new double[objectives.size()][];
    Arrays.setAll(
        cuts,
        j ->
            all.stream()
                .flatMap(box -> Stream.of(box.lower().get(j), box.upper().get(j)))
                .mapToDouble(cut -> cut)
                .distinct()
                .sorted()
                .toArray());
    boxes = new int[all.size()][cuts.length][];
    for (int b = 0; b < boxes.length; b++) {
      for (int j = 0; j < cuts.length; j++) {
        boxes[b][j] =
            new int[] {
              Arrays.binarySearch(cuts[j], all.get(b).lower().get(j)),
              Arrays.binarySearch(cuts[j], all.get(b).upper().get(j))
            };
      }
    }
  }

  /** For another front, which leaves these boxes. */
  FeasibleImprovement on(List<ParetoFront.Box> others) {
    return new FeasibleImprovement(problem, outputs, others, doubt);
  }

  /** Without the ends that a bound of the output keeps it within, or that the boxes stop at. */
  private OutputConstraint openEnds(OutputConstraint constraint) {
    Bounds bounds = outputs.get(constraint.output()).bounds();
    boolean lowerHolds = constraint.lower() <= bounds.lower();
    boolean upperHolds = constraint.upper() >= bounds.upper();
    for (Objective objective : objectives) {
      lowerHolds |= objective.output() == constraint.output() && objective.maximised();
      upperHolds |= objective.output() == constraint.output() && !objective.maximised();
    }
    return new OutputConstraint(
        constraint.output(),
        constraint.name(),
        lowerHolds ? Double.NEGATIVE_INFINITY : constraint.lower(),
        upperHolds ? Double.POSITIVE_INFINITY : constraint.upper());
  }

  @Override
  public LogValue at(double[] point, boolean withGradient, double blur) {
    return of(output -> outputs.get(output).forecast.at(point, withGradient), blur);
  }

  /** For a run whose outputs have these laws, by index. */
  LogValue of(IntFunction<List<TransformedNormal>> forecasts, double blur) {
    LogValue score = objectives.isEmpty() ? LogValue.ONE : gain(forecasts, blur);
    for (OutputConstraint constraint : constraints) {
      if (Double.isFinite(constraint.lower()) || Double.isFinite(constraint.upper())) {
        score =
            score.times(
                mixed(
                    laws(constraint.output(), forecasts, 1, blur),
                    law -> law.probability(constraint.lower(), constraint.upper())));
      }
    }
    return score;
  }

  private LogValue gain(IntFunction<List<TransformedNormal>> forecasts, double blur) {
    LogValue[][] improvements = new LogValue[cuts.length][];
    for (int j = 0; j < cuts.length; j++) {
      Objective objective = objectives.get(j);
      List<TransformedNormal> laws = laws(objective.output(), forecasts, doubt, blur);
      Bounds bounds = outputs.get(objective.output()).bounds();
      // What lies beyond a floor is no better than the floor.
      double least = objective.maximised() ? -bounds.upper() : bounds.lower();
      improvements[j] =
          Arrays.stream(cuts[j])
              .mapToObj(cut -> improvement(laws, objective, Math.max(least, cut)))
              .toArray(LogValue[]::new);
    }
    LogValue sum = LogValue.ZERO;
    for (int[][] box : boxes) {
      LogValue volume = LogValue.ONE;
      for (int j = 0; j < box.length; j++) {
        volume = volume.times(improvements[j][box[j][1]].minus(improvements[j][box[j][0]]));
      }
      sum = sum.plus(volume);
    }
    return sum;
  }

  private static LogValue improvement(
      List<TransformedNormal> laws, Objective objective, double loss) {
    return Double.isInfinite(loss)
        ? LogValue.ZERO
        : mixed(
            laws,
            law ->
                law.improvement(objective.loss(loss), objective.maximised())
                    .times(law.worthOfARun()));
  }

  private List<TransformedNormal> laws(
      int index, IntFunction<List<TransformedNormal>> forecasts, double factor, double blur) {
    Output output = outputs.get(index);
    return forecasts.apply(index).stream()
        .map(law -> law.blurred(factor, Math.max(LEAST_BLUR, blur) * output.spread))
        .toList();
  }

  static LogValue mixed(
      List<TransformedNormal> laws, Function<TransformedNormal, LogValue> expectation) {
    LogValue sum = LogValue.ZERO;
    for (TransformedNormal law : laws) {
      sum = sum.plus(law.weight().times(expectation.apply(law)));
    }
    return sum;
  }
}
