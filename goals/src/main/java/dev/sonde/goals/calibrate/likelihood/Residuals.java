package dev.sonde.goals.calibrate.likelihood;

import dev.sonde.goals.calibrate.problem.CalibrationProblem;
import dev.sonde.model.linalg.Cholesky;
import dev.sonde.model.linalg.RowOps;
import dev.sonde.model.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * The measurements against the model at one position. Each output's reduced residuals e have the
 * covariance A = LLᵀ of the emulators' error, the noise and the discrepancy. They are then
 * conditioned on the discrepancy's having no component along the directions Q. With V the
 * covariance of e with those components, M their own, U = L⁻¹V, S = M − UᵀU and b = UᵀL⁻¹e, the
 * squared distance is eᵀA⁻¹e + bᵀS⁻¹b, and the log-determinant ln |A| + ln |S| − ln |M|.
 */
public final class Residuals {
  /**
   * The variance that the discrepancy keeps along each direction, in units of the noise; it keeps S
   * positive definite.
   */
  private static final double SLACK = 1e-2;

  /** One output's share. {@code cross} is Uᵀ, and {@code variance} the discrepancy's. */
  private record Block(
      Cholesky factor,
      double[] white,
      double[][] cross,
      double noise,
      double variance,
      int length) {}

  /** The discrepancy at one place, given the measurements. */
  public record Discrepancy(double mean, double variance) {}

  private final List<EmulatedOutput> outputs;
  private final List<OrthogonalDiscrepancy> discrepancies;
  private final List<Block> blocks = new ArrayList<>();
  private final Cholesky schur;
  private final double[] whitePull;
  private final double logCorrection;

  Residuals(
      CalibrationProblem problem,
      List<EmulatedOutput> outputs,
      List<OrthogonalDiscrepancy> discrepancies,
      double[] parameters,
      double[] position,
      double inflation) {
    this.outputs = outputs;
    this.discrepancies = discrepancies;
    int directions = discrepancies.isEmpty() ? 0 : discrepancies.get(0).directions().length;
    double[][] own = triangle(directions);
    double[][] left = triangle(directions);
    double[] pull = new double[directions];
    for (int j = 0; j < outputs.size(); j++) {
      Block block = block(problem, j, parameters, position, inflation);
      blocks.add(block);
      for (int q = 0; q < directions; q++) {
        pull[q] += Vectors.dot(block.cross[q], block.white);
        for (int other = 0; other <= q; other++) {
          double covariance =
              block.variance
                  * Vectors.dot(
                      discrepancies.get(j).withDirections().get(block.length)[q],
                      discrepancies.get(j).directions()[other]);
          own[q][other] += covariance;
          left[q][other] += covariance - Vectors.dot(block.cross[q], block.cross[other]);
        }
      }
    }
    schur = factor(left, SLACK);
    whitePull = schur.solveLower(pull);
    logCorrection = schur.logDeterminant() - factor(own, SLACK).logDeterminant();
  }

  private Block block(
      CalibrationProblem problem, int j, double[] parameters, double[] position, double inflation) {
    EmulatedOutput output = outputs.get(j);
    double[][] covariance = triangle(output.data().size());
    double[] residuals = output.residuals(parameters, inflation, covariance);
    double noise =
        Math.pow(problem.noiseFactor(output.index(), position), 2) + output.data().dropped();
    double variance =
        Math.pow(output.spread() * problem.discrepancySize(output.index(), position), 2);
    int length = problem.discrepancyLength(output.index(), position, DiscrepancyBasis.LENGTHS);
    for (int r = 0; r < covariance.length && !discrepancies.isEmpty(); r++) {
      RowOps.addScaled(
          covariance[r], variance, discrepancies.get(j).covariances().get(length)[r], r + 1);
    }
    Cholesky factor = factor(covariance, noise);
    double[][] cross =
        discrepancies.isEmpty()
            ? new double[0][]
            : Arrays.stream(discrepancies.get(j).withDirections().get(length))
                .map(row -> factor.solveLower(Vectors.times(variance, row)))
                .toArray(double[][]::new);
    return new Block(factor, factor.solveLower(residuals), cross, noise, variance, length);
  }

  private static double[][] triangle(int size) {
    double[][] triangle = new double[size][];
    Arrays.setAll(triangle, i -> new double[i + 1]);
    return triangle;
  }

  /**
   * Of the matrix plus this on its diagonal. Where rounding defeats that, the correlations are
   * dropped; where overflow does, the likelihood is 0.
   */
  private static Cholesky factor(double[][] triangle, double diagonal) {
    for (double[] row : triangle) {
      row[row.length - 1] = (1 + 1e-10) * Math.max(0, row[row.length - 1]) + diagonal;
    }
    return Cholesky.of(triangle)
        .orElseGet(
            () -> {
              for (double[] row : triangle) {
                Arrays.fill(row, 0, row.length - 1, 0);
                row[row.length - 1] =
                    Double.isFinite(row[row.length - 1]) ? row[row.length - 1] : Double.MAX_VALUE;
              }
              return Cholesky.of(triangle).orElseThrow();
            });
  }

  /** The squared distance of the reduced measurements. */
  double squares() {
    double sum = Vectors.square(whitePull);
    for (Block block : blocks) {
      sum += Vectors.square(block.white);
    }
    return sum;
  }

  /**
   * That of all of one output's measurements, which is χ² with as many degrees of freedom if the
   * model is right.
   */
  public double chiSquare(int output) {
    return Vectors.square(blocks.get(output).white)
        + outputs.get(output).data().remainder() / blocks.get(output).noise;
  }

  public double logLikelihood() {
    double sum = Vectors.square(whitePull) + logCorrection;
    for (int j = 0; j < blocks.size(); j++) {
      ReducedData data = outputs.get(j).data();
      sum +=
          chiSquare(j)
              + blocks.get(j).factor.logDeterminant()
              + (data.count() - data.size()) * Math.log(blocks.get(j).noise)
              + 2 * data.logScale()
              + data.count() * Math.log(2 * Math.PI);
    }
    return -sum / 2;
  }

  /**
   * The variance of one output's noise, with what a field's modes leave out, as a multiple of its
   * stated one.
   */
  public double noise(int output) {
    return blocks.get(output).noise;
  }

  /** By emulator and condition, the log-likelihood's derivative by that emulator's mean. */
  public double[][] slopes(int output) {
    Block block = blocks.get(output);
    double[] weights =
        block.factor.solveUpper(
            Vectors.plusRows(block.white, block.cross, schur.solveUpper(whitePull)));
    return Arrays.stream(outputs.get(output).data().model())
        .map(columns -> Arrays.stream(columns).mapToDouble(column -> column.dot(weights)).toArray())
        .toArray(double[][]::new);
  }

  /** Of a scalar, at a point whose parameters are at ½. */
  public Discrepancy discrepancyAt(int output, double[] conditions) {
    return discrepancy(output, basis -> basis.atConditions(conditions, blocks.get(output).length));
  }

  public Discrepancy discrepancyIn(int output, int cell) {
    return discrepancy(output, basis -> basis.atCell(cell));
  }

  private Discrepancy discrepancy(
      int output, Function<DiscrepancyBasis, DiscrepancyBasis.Interpolation> place) {
    if (discrepancies.isEmpty()) {
      return new Discrepancy(0, 0);
    }
    Block block = blocks.get(output);
    OrthogonalDiscrepancy own = discrepancies.get(output);
    DiscrepancyBasis.Interpolation at = place.apply(own.basis());
    double[] withData =
        Vectors.times(
            block.variance,
            Vectors.plusRows(
                new double[block.white.length], own.withNodes().get(block.length), at.weights()));
    double[] white = block.factor.solveLower(withData);
    double[] along =
        schur.solveLower(
            Vectors.minus(
                Vectors.apply(own.directions(), withData), Vectors.apply(block.cross, white)));
    double before =
        block.variance
            * (Vectors.dot(
                    at.weights(),
                    Vectors.apply(own.basis().correlations(block.length), at.weights()))
                + at.remainder());
    return new Discrepancy(
        Vectors.dot(white, block.white) - Vectors.dot(along, whitePull),
        Math.max(0, before - Vectors.square(white) - Vectors.square(along)));
  }
}
