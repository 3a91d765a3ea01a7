package dev.sonde.goals.calibrate.posterior;

import dev.sonde.goals.calibrate.likelihood.CalibrationLikelihood;
import dev.sonde.goals.calibrate.likelihood.EmulatedOutput;
import dev.sonde.goals.calibrate.likelihood.Residuals;
import dev.sonde.goals.calibrate.problem.CalibrationProblem;
import dev.sonde.goals.calibrate.problem.MeasuredOutput;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.emulator.NormalMixture;
import dev.sonde.model.emulator.PredictiveMoments;
import dev.sonde.model.fields.CellStatistic;
import dev.sonde.model.fields.FieldPrediction;
import dev.sonde.model.mcmc.DrawSummary;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/**
 * What a new measurement of any output may give, under any conditions: a mixture over the
 * posterior's draws. It holds the emulator's error; and for an output that was measured, its noise
 * and any discrepancy.
 */
public final class PosteriorPrediction {
  private static final int DRAWS = 400;

  /**
   * Large maps get fewer draws, down to the second figure, so that cells × draws stays under the
   * first.
   */
  private static final int MOST_CELL_DRAWS = 4_000_000;

  private static final int FEWEST_DRAWS = 40;

  private final CalibrationProblem problem;
  private final Snapshot snapshot;
  private final CalibrationLikelihood likelihood;
  private final double[][] draws;
  private final double[][] parameters;
  private final List<Residuals> residuals;

  /**
   * The prediction of one value.
   *
   * @param noise the standard deviation of the measurement alone
   * @param discrepancy its posterior mean
   */
  public record Band(NormalMixture law, double noise, double discrepancy) {
    public DrawSummary summary(String name) {
      return new DrawSummary(
          name,
          law.mean(),
          law.sd(),
          law.quantile(0.025),
          law.quantile(0.5),
          law.quantile(0.975),
          Double.NaN,
          Double.NaN);
    }
  }

  /** One output under one set of conditions. */
  public interface AtConditions {
    /** A scalar has only the cell 0. */
    Band in(int cell);
  }

  PosteriorPrediction(
      CalibrationProblem problem,
      Snapshot snapshot,
      CalibrationLikelihood likelihood,
      double[][] draws,
      List<Residuals> residuals) {
    this.problem = problem;
    this.snapshot = snapshot;
    this.likelihood = likelihood;
    this.draws = draws;
    this.residuals = residuals;
    parameters = Arrays.stream(draws).map(problem::parametersAt).toArray(double[][]::new);
  }

  public static PosteriorPrediction of(
      CalibrationProblem problem, Snapshot snapshot, CalibrationAnswer answer) {
    CalibrationLikelihood likelihood =
        CalibrationLikelihood.of(problem, snapshot, StandingChains.probes(answer), Parallel.SERIAL);
    int cells =
        snapshot.fields().stream()
            .mapToInt(field -> field.emulator().basis().cells())
            .max()
            .orElse(1);
    double[][] draws =
        Points.thinned(
            answer.positions(), Math.max(FEWEST_DRAWS, Math.min(DRAWS, MOST_CELL_DRAWS / cells)));
    return new PosteriorPrediction(
        problem, snapshot, likelihood, draws, Arrays.stream(draws).map(likelihood::at).toList());
  }

  /**
   * {@code index} is among the fields, or the scalars; {@code conditions} are a point of the unit
   * cube, whose parameters are ignored.
   */
  public AtConditions of(boolean isField, int index, double[] conditions) {
    double[][] points =
        Arrays.stream(parameters)
            .map(own -> problem.point(conditions, own))
            .toArray(double[][]::new);
    IntFunction<NormalMixture> emulated;
    if (isField) {
      List<FieldPrediction> maps = snapshot.fields().get(index).emulator().predict(points);
      emulated =
          cell ->
              new NormalMixture(
                  maps.stream().mapToDouble(map -> map.at(CellStatistic.MEAN, cell)).toArray(),
                  maps.stream().mapToDouble(map -> map.at(CellStatistic.SD, cell)).toArray());
    } else {
      PredictiveMoments moments = PredictiveMoments.of(snapshot.emulators().get(index), points);
      emulated = cell -> new NormalMixture(moments.means(), moments.sds());
    }
    List<EmulatedOutput> outputs = likelihood.outputs();
    for (int j = 0; j < outputs.size(); j++) {
      MeasuredOutput measured = outputs.get(j).measured();
      if (measured.isField() == isField && measured.index() == index) {
        return measured(j, problem.conditionsOf(conditions), emulated);
      }
    }
    return cell -> new Band(emulated.apply(cell), 0, 0);
  }

  private AtConditions measured(int j, double[] conditions, IntFunction<NormalMixture> emulated) {
    EmulatedOutput output = likelihood.outputs().get(j);
    return cell -> {
      NormalMixture model = emulated.apply(cell);
      double[] means = new double[draws.length];
      double[] sds = new double[draws.length];
      double noise = 0;
      double discrepancy = 0;
      for (int i = 0; i < draws.length; i++) {
        Residuals.Discrepancy own =
            output.measured().isField()
                ? residuals.get(i).discrepancyIn(j, cell)
                : residuals.get(i).discrepancyAt(j, conditions);
        means[i] = model.means()[i] + own.mean();
        double sd = problem.noiseFactor(output.index(), draws[i]) * output.noiseSd(means[i]);
        sds[i] = Math.hypot(Math.hypot(model.sds()[i], sd), Math.sqrt(own.variance()));
        noise = Math.hypot(noise, sd);
        discrepancy += own.mean() / draws.length;
      }
      return new Band(new NormalMixture(means, sds), noise / Math.sqrt(draws.length), discrepancy);
    };
  }
}
