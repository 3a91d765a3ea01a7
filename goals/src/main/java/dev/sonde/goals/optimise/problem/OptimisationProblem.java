package dev.sonde.goals.optimise.problem;

import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulator.DistinctRuns;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.space.InputSpace;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * What an optimisation is given.
 *
 * @param outputs the scalar outputs that it involves, by their index in the study. Arrays of values
 *     are in this order
 * @param stochastic whether the user has said that runs at the same inputs differ
 */
public record OptimisationProblem(
    InputSpace space,
    int[] outputs,
    List<Objective> objectives,
    List<OutputConstraint> constraints,
    boolean stochastic) {
  public boolean hasOneObjective() {
    return objectives.size() == 1;
  }

  public List<Emulator> emulators(Snapshot snapshot) {
    return Arrays.stream(outputs).mapToObj(j -> snapshot.outputs().get(j).emulator()).toList();
  }

  /** By its place among {@link #outputs}. */
  public String outputName(int output) {
    return Stream.concat(
            objectives.stream().filter(own -> own.output() == output).map(Objective::name),
            constraints.stream().filter(own -> own.output() == output).map(OutputConstraint::name))
        .findFirst()
        .orElseThrow();
  }

  /**
   * Whether an output's runs are not to be taken at their word. A rough function looks noisy too,
   * so only the user or repeats that differ can say so.
   */
  public boolean isNoisy(Emulator emulator) {
    return stochastic || emulator.distinct().hasScatter();
  }

  /** Whether these runs leave no design untried. */
  public boolean isExhausted(RankedRuns runs) {
    return !stochastic
        && runs.all().stream()
                .filter(JudgedRun::inRange)
                .map(run -> DistinctRuns.key(run.point()))
                .distinct()
                .count()
            >= space.subspace(space.varied()).size();
  }

  /** By objective. */
  public double[] losses(double[] values) {
    return objectives.stream().mapToDouble(own -> own.loss(values[own.output()])).toArray();
  }

  public boolean admits(double[] values) {
    return constraints.stream().allMatch(own -> own.excess(values[own.output()]) <= 0);
  }

  public OptimisationProblem with(List<OutputConstraint> others) {
    return new OptimisationProblem(space, outputs, objectives, others, stochastic);
  }
}
