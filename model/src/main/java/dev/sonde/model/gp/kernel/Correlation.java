package dev.sonde.model.gp.kernel;

/**
 * A kernel with its hyper-parameters, on the unit cube.
 *
 * @param warps the curvature of each input's {@link InputWarp}; 0 leaves the input as it is
 * @param nugget the variance of independent noise, as a ratio to the process variance
 */
public record Correlation(Kernel kernel, double[] lengthScales, double[] warps, double nugget) {
  public static Correlation unwarped(Kernel kernel, double[] lengthScales, double nugget) {
    return new Correlation(kernel, lengthScales, new double[lengthScales.length], nugget);
  }

  /** The factor that one input gives, on its own line. */
  Correlation along(int input) {
    return new Correlation(
        kernel, new double[] {lengthScales[input]}, new double[] {warps[input]}, 0);
  }

  public Correlation withNugget(double ratio) {
    return new Correlation(kernel, lengthScales, warps, ratio);
  }

  /** The points as the kernel sees them, an array per input: warped, and in length scales. */
  public double[][] columns(double[]... points) {
    double[][] columns = new double[lengthScales.length][points.length];
    for (int k = 0; k < columns.length; k++) {
      InputWarp warp = new InputWarp(warps[k]);
      for (int i = 0; i < points.length; i++) {
        columns[k][i] = (warp.apply(points[i][k]) - 0.5) / lengthScales[k];
      }
    }
    return columns;
  }

  /**
   * Sets {@code row} to the correlations of point i of {@code from} with the first of {@code to}.
   */
  public void row(double[][] from, int i, double[][] to, int count, double[] row) {
    double[] point = new double[from.length];
    for (int k = 0; k < point.length; k++) {
      point[k] = from[k][i];
    }
    kernel.correlations(to, count, point, row);
  }

  /** The lower triangle of K = R + nugget·I. */
  public double[][] triangle(double[][] columns) {
    double[][] rows = new double[columns[0].length][];
    for (int i = 0; i < rows.length; i++) {
      rows[i] = new double[i + 1];
      row(columns, i, columns, i, rows[i]);
      rows[i][i] = 1 + nugget;
    }
    return rows;
  }
}
