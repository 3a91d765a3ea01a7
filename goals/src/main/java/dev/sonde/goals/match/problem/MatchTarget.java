package dev.sonde.goals.match.problem;

/**
 * What one output should be.
 *
 * @param output its index among the scalar outputs, or among the fields
 * @param observed one value for a scalar; for a field, one for each cell, or NaN
 */
public record MatchTarget(
    String name, boolean isField, int output, double[] observed, double sd, double discrepancy) {
  public static MatchTarget ofNumber(
      String name, int output, double value, double sd, double discrepancy) {
    return new MatchTarget(name, false, output, new double[] {value}, sd, discrepancy);
  }

  public double tolerance() {
    return Math.hypot(sd, discrepancy);
  }
}
