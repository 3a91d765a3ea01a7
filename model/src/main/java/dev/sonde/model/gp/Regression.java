package dev.sonde.model.gp;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.sonde.model.linalg.ThinQr;
import dev.sonde.model.linalg.Vectors;

/** A trend with its coefficients: a cheap function of the inputs, as plain data. */
public record Regression(
    @JsonProperty("trend") Trend trend, @JsonProperty("coefficients") double[] coefficients) {
  /** By stepwise least squares. */
  public static Regression of(double[][] points, double[] values) {
    Trend trend = StepwiseTrend.select(points, values);
    ThinQr span =
        ThinQr.of(trend.terms().stream().map(term -> term.column(points)).toArray(double[][]::new));
    return new Regression(trend, span.solve(span.coordinates(values)));
  }

  public double at(double[] point) {
    return Vectors.dot(trend.at(point), coefficients);
  }

  public double[] gradient(double[] point) {
    return trend.gradient(point, coefficients);
  }
}
