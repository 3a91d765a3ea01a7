package dev.sonde.model.fitting;

import dev.sonde.model.emulator.MixtureComponent;
import dev.sonde.model.emulator.OutputScale;
import dev.sonde.model.gp.GaussianProcess;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The mean and variance of a run at each point, predicted without that point, in units of the
 * output's magnitude.
 */
record LeftOutMoments(double[] means, double[] variances) {
  /** One wild run must not widen every interval. */
  static final double LARGEST_SQUARE = 25;

  /** With the component's hyper-parameters held. NaN where the other points cannot say. */
  static LeftOutMoments of(MixtureComponent component, FittingData data) {
    return of(component, data.kriging(component), data);
  }

  /** The process is the component's, and has seen these runs. */
  static LeftOutMoments of(MixtureComponent component, GaussianProcess process, FittingData data) {
    GaussianProcess.LeaveOneOut left = process.leaveOneOut();
    OutputScale scale = component.scale();
    double unit = scale.magnitude() / magnitude(data);
    double variance = component.variance().estimate(process);
    LeftOutMoments moments = new LeftOutMoments(new double[data.size()], new double[data.size()]);
    for (int i = 0; i < data.size(); i++) {
      double location = scale.centre() + scale.spread() * left.means()[i];
      double sd = scale.spread() * Math.sqrt(variance * left.variances()[i]);
      moments.means[i] = unit * scale.transform().mean(location, sd);
      moments.variances[i] = unit * unit * scale.transform().variance(location, sd);
    }
    return moments;
  }

  /** Each point from the moments of its own fold. */
  static LeftOutMoments byFold(List<LeftOutMoments> folds, FittingData data) {
    return new LeftOutMoments(
        IntStream.range(0, data.size())
            .mapToDouble(i -> folds.get(data.folds()[i]).means[i])
            .toArray(),
        IntStream.range(0, data.size())
            .mapToDouble(i -> folds.get(data.folds()[i]).variances[i])
            .toArray());
  }

  /**
   * The factor on the variances under which 95% of the errors are within their normal intervals.
   * With many runs a few wild ones would rule the mean square, and far larger errors than the
   * variances allow would be cut off in it.
   */
  double varianceFactor(FittingData data) {
    double[][] errors = errors(data);
    double[] squares =
        IntStream.range(0, means.length)
            .boxed()
            .flatMapToDouble(
                i -> Arrays.stream(errors[i]).map(error -> error * error / variances[i]))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    double edge = squares.length == 0 ? 0 : squares[(int) (0.95 * squares.length)];
    return edge > 0 ? edge / (1.96 * 1.96) : 1;
  }

  /** By point, each run's error, in the same units. */
  double[][] errors(FittingData data) {
    double magnitude = magnitude(data);
    double[][] errors = new double[data.size()][];
    Arrays.setAll(
        errors,
        i -> Arrays.stream(data.runs().values()[i]).map(y -> y / magnitude - means[i]).toArray());
    return errors;
  }

  private static double magnitude(FittingData data) {
    return OutputScale.magnitude(data.values());
  }
}
