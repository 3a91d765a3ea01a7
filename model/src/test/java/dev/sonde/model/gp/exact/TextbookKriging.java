package dev.sonde.model.gp.exact;

import dev.sonde.model.gp.Trend;
import dev.sonde.model.gp.kernel.ProductKernel;
import dev.sonde.model.gp.kernel.StationaryFactor;
import dev.sonde.model.gp.noise.NoiseModel;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import org.ejml.simple.SimpleMatrix;

/** Universal kriging straight from its formulas, with explicit inverses: the tests' oracle. */
final class TextbookKriging {
  private final ToDoubleBiFunction<double[], double[]> correlation;
  private final Trend trend;
  private final double[][] points;
  final SimpleMatrix k;
  final SimpleMatrix information;
  private final SimpleMatrix inverse;
  private final SimpleMatrix f;
  private final SimpleMatrix beta;
  private final SimpleMatrix residual;

  /** Of a kernel that is one stationary factor. Only its parameters are read. */
  TextbookKriging(
      ProductKernel kernel, NoiseModel noise, Trend trend, double[][] points, double[] values) {
    this(
        (a, b) -> stationary((StationaryFactor) kernel.factors().get(0), a, b),
        noise::varianceAt,
        trend,
        points,
        values);
  }

  TextbookKriging(
      ToDoubleBiFunction<double[], double[]> correlation,
      ToDoubleFunction<double[]> noise,
      Trend trend,
      double[][] points,
      double[] values) {
    this.correlation = correlation;
    this.trend = trend;
    this.points = points;
    int n = points.length;
    k =
        new SimpleMatrix(n, n)
            .elementOp(
                (int i, int j, double zero) ->
                    r(points[i], points[j]) + (i == j ? noise.applyAsDouble(points[i]) : 0));
    f =
        new SimpleMatrix(n, trend.size())
            .elementOp((int i, int j, double zero) -> trend.at(points[i])[j]);
    inverse = k.invert();
    information = f.transpose().mult(inverse).mult(f);
    beta = information.solve(f.transpose().mult(inverse).mult(new SimpleMatrix(values)));
    residual = new SimpleMatrix(values).minus(f.mult(beta));
  }

  double mean(double[] x) {
    return new SimpleMatrix(trend.at(x)).dot(beta) + column(x).dot(inverse.mult(residual));
  }

  double covariance(double[] a, double[] b) {
    return r(a, b) - column(a).dot(inverse.mult(column(b))) + u(a).dot(information.solve(u(b)));
  }

  SimpleMatrix precision() {
    return inverse.minus(inverse.mult(f).mult(information.solve(f.transpose().mult(inverse))));
  }

  double squares() {
    return residual.dot(inverse.mult(residual));
  }

  private SimpleMatrix u(double[] x) {
    return new SimpleMatrix(trend.at(x)).minus(f.transpose().mult(inverse).mult(column(x)));
  }

  private SimpleMatrix column(double[] x) {
    return new SimpleMatrix(points.length, 1)
        .elementOp((int i, int j, double zero) -> r(points[i], x));
  }

  private double r(double[] a, double[] b) {
    return correlation.applyAsDouble(a, b);
  }

  private static double stationary(StationaryFactor factor, double[] a, double[] b) {
    DoubleUnaryOperator rho =
        switch (factor.family().name()) {
          case "matern52" ->
              h -> (1 + Math.sqrt(5) * h + 5 * h * h / 3) * Math.exp(-Math.sqrt(5) * h);
          case "matern72" ->
              h ->
                  (1 + Math.sqrt(7) * h + 14 * h * h / 5 + 7 * Math.sqrt(7) * h * h * h / 15)
                      * Math.exp(-Math.sqrt(7) * h);
          case "matern32" -> h -> (1 + Math.sqrt(3) * h) * Math.exp(-Math.sqrt(3) * h);
          case "exponential" -> h -> Math.exp(-h);
          case "gaussian" -> h -> Math.exp(-h * h / 2);
          default -> h -> Math.exp(-Math.pow(h, factor.family().power().orElseThrow()));
        };
    double product = 1;
    for (int i = 0; i < a.length; i++) {
      double c = factor.curvatures()[i];
      double distance =
          c == 0
              ? a[i] - b[i]
              : (Math.log1p(Math.expm1(-c) * a[i]) - Math.log1p(Math.expm1(-c) * b[i])) / c;
      product *= rho.applyAsDouble(Math.abs(distance) / factor.lengthScales()[i]);
    }
    return product;
  }
}
