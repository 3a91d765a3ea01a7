package dev.sonde.goals.calibrate;

import dev.sonde.goals.calibrate.posterior.CalibrationAnswer;
import dev.sonde.goals.calibrate.posterior.PosteriorPrediction;
import dev.sonde.goals.calibrate.problem.CalibrationProblem;
import dev.sonde.goals.plugin.InferredInputs;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.space.InputSpace;
import dev.sonde.model.space.Points;
import java.util.function.IntFunction;

/** Lets points that have only the conditions be predicted under the posterior. */
record CalibratedInputs(CalibrationProblem problem) implements InferredInputs {
  private static final int DRAWS_FOR_SUCCESS = 64;

  @Override
  public InputSpace given() {
    return problem.conditionSpace();
  }

  @Override
  public boolean hasNoise(String output) {
    return problem.outputs().stream().anyMatch(measured -> measured.name().equals(output));
  }

  @Override
  public Predictor predictor(Snapshot snapshot, Answer answer) {
    PosteriorPrediction prediction =
        PosteriorPrediction.of(problem, snapshot, (CalibrationAnswer) answer);
    double[][] draws = Points.thinned(((CalibrationAnswer) answer).positions(), DRAWS_FOR_SUCCESS);
    return new Predictor() {
      @Override
      public Forecast scalar(int output, double[] point) {
        return forecast(prediction.of(false, output, point).in(0));
      }

      @Override
      public IntFunction<Forecast> field(int field, double[] point) {
        PosteriorPrediction.AtConditions map = prediction.of(true, field, point);
        return cell -> forecast(map.in(cell));
      }

      @Override
      public double success(double[] point) {
        return 1 - snapshot.failingShare(problem.points(point, draws));
      }
    };
  }

  private static Forecast forecast(PosteriorPrediction.Band band) {
    return new Forecast(band.law(), band.noise());
  }
}
