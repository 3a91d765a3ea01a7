package dev.sonde.goals.calibrate.likelihood;

import dev.sonde.goals.calibrate.problem.CalibrationProblem;
import dev.sonde.goals.calibrate.problem.MeasurementNoise;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.mcmc.AnnealingTarget;
import dev.sonde.model.mcmc.CubeTarget;
import java.util.Arrays;
import java.util.List;

/** The likelihood of all the measurements, under the emulators of one snapshot. Immutable. */
public final class CalibrationLikelihood {
  /**
   * The plausible region takes the emulators' variance to be this many times as large, and the
   * density to this root.
   */
  private static final double PLAUSIBLE_INFLATION = 4;

  private static final double PLAUSIBLE_TEMPERATURE = 2;

  private final CalibrationProblem problem;
  private final List<EmulatedOutput> outputs;

  /** By output; none without a discrepancy. */
  private final List<OrthogonalDiscrepancy> discrepancies;

  private CalibrationLikelihood(
      CalibrationProblem problem,
      List<EmulatedOutput> outputs,
      List<OrthogonalDiscrepancy> discrepancies) {
    this.problem = problem;
    this.outputs = outputs;
    this.discrepancies = discrepancies;
  }

  /**
   * {@code positions} are where the posterior may be; each mixture is cut to the members that
   * matter there.
   */
  public static CalibrationLikelihood of(
      CalibrationProblem problem, Snapshot snapshot, double[][] positions, Parallel parallel) {
    List<EmulatedOutput> plain =
        EmulatedOutput.all(
            problem,
            snapshot,
            Arrays.stream(positions).map(problem::parametersAt).toArray(double[][]::new),
            parallel);
    if (!problem.hasDiscrepancy()
        && plain.stream()
            .noneMatch(
                output -> output.measured().noise().kind() == MeasurementNoise.Kind.PROPORTIONAL)) {
      return new CalibrationLikelihood(problem, plain, List.of());
    }
    BestFit best = BestFit.of(problem, plain, new Seed(0).rng());
    List<EmulatedOutput> outputs =
        plain.stream().map(output -> output.weighedAt(best.parameters(), snapshot)).toList();
    List<double[][]> directions = problem.hasDiscrepancy() ? best.directions(outputs) : List.of();
    return new CalibrationLikelihood(
        problem,
        outputs,
        parallel.map(
            directions.size(),
            j ->
                OrthogonalDiscrepancy.of(
                    outputs.get(j).basis().orElseThrow(),
                    outputs.get(j).data(),
                    directions.get(j))));
  }

  /** Those that are in use. */
  public List<EmulatedOutput> outputs() {
    return outputs;
  }

  /** How many directions the measurements have that a discrepancy may take. */
  public int discrepancyFreedom() {
    return discrepancies.isEmpty()
        ? 0
        : outputs.stream().mapToInt(output -> output.data().size()).sum()
            - discrepancies.get(0).directions().length;
  }

  public Residuals at(double[] position) {
    return at(problem.parametersAt(position), position);
  }

  /** At these parameters, in unit coordinates, with the noise and the discrepancy of a position. */
  public Residuals at(double[] parameters, double[] position) {
    return new Residuals(problem, outputs, discrepancies, parameters, position, 1);
  }

  /** Its integral is the evidence. */
  public AnnealingTarget posterior() {
    return new CubeTarget(problem.dimension(), position -> at(position).logLikelihood());
  }

  /**
   * A density of the parameters alone, like the space that a history match leaves. The likelihood
   * penalises a large error of the emulators, and so would give up a mode that no run has been
   * near; this does not. The noise and the discrepancy are those of {@code typical}.
   */
  public AnnealingTarget plausible(double[] typical) {
    return new CubeTarget(
        problem.parameterCount(),
        position ->
            -new Residuals(
                        problem,
                        outputs,
                        discrepancies,
                        problem.parametersAt(position),
                        typical,
                        PLAUSIBLE_INFLATION)
                    .squares()
                / (2 * PLAUSIBLE_TEMPERATURE));
  }
}
