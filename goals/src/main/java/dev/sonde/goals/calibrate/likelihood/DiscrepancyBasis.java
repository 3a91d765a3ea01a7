package dev.sonde.goals.calibrate.likelihood;

import dev.sonde.goals.calibrate.problem.CalibrationProblem;
import dev.sonde.goals.calibrate.problem.MeasuredOutput;
import dev.sonde.model.gp.kernel.Kernels;
import dev.sonde.model.linalg.Cholesky;
import dev.sonde.model.linalg.JitteredCholesky;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.space.Categories;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * An output's discrepancy, by its values at some nodes: a scalar's conditions, or a few of a
 * field's cells, between which it is interpolated. Its correlation is a Matérn 5/2 of the distance.
 */
final class DiscrepancyBasis {
  /** The length scales rise by this factor from the first, as shares of the diagonal of the box. */
  static final int LENGTHS = 7;

  private static final double SHORTEST = 0.04;
  private static final double LENGTH_STEP = 1.8;

  private static final int NODES_PER_AXIS = 24;
  private static final int MOST_NODES = 64;
  private static final int NODE_CANDIDATES = 4000;
  private static final double JITTER = 1e-8;

  private final Categories categories;
  private final double diagonal;
  private final double[][] nodes;
  private final List<double[][]> correlations;
  private final List<Cholesky> factors;

  /** For a field: the cells' coordinates on [0, 1], and the length scale that interpolates. */
  private final double[][] axes;

  private final int interpolating;

  /**
   * The discrepancy at one place.
   *
   * @param weights on its values at the nodes
   * @param remainder the share of its variance that those leave open
   */
  record Interpolation(double[] weights, double remainder) {}

  DiscrepancyBasis(CalibrationProblem problem, MeasuredOutput output) {
    axes =
        Arrays.stream(output.coordinates()).map(DiscrepancyBasis::scaled).toArray(double[][]::new);
    categories = output.isField() ? Categories.NONE : problem.space().categories();
    int dimension = output.isField() ? axes.length : problem.conditionSpace().dimension();
    diagonal = Math.sqrt(Math.max(1, dimension));
    nodes = output.isField() ? spreadCells(output.cells()) : output.conditions();
    correlations =
        IntStream.range(0, LENGTHS)
            .mapToObj(
                length ->
                    Arrays.stream(nodes)
                        .map(node -> correlations(node, length))
                        .toArray(double[][]::new))
            .toList();
    factors =
        correlations.stream()
            .map(matrix -> JitteredCholesky.withNoise(new DMatrixRMaj(matrix), JITTER))
            .toList();
    double spacing = Math.pow(nodes.length, -1.0 / Math.max(1, dimension));
    interpolating =
        IntStream.range(0, LENGTHS)
            .filter(length -> lengthScale(length) > 3 * spacing)
            .findFirst()
            .orElse(LENGTHS - 1);
  }

  private static double[] scaled(double[] coordinates) {
    DoubleSummaryStatistics span = Arrays.stream(coordinates).summaryStatistics();
    return Arrays.stream(coordinates)
        .map(
            x ->
                span.getMax() > span.getMin()
                    ? (x - span.getMin()) / (span.getMax() - span.getMin())
                    : 0)
        .toArray();
  }

  private double[][] spreadCells(int cells) {
    double[][] candidates =
        Arrays.stream(Points.scattered(cells, NODE_CANDIDATES))
            .mapToObj(this::place)
            .toArray(double[][]::new);
    return Points.pick(
        candidates,
        Points.farthestFirst(candidates, Math.min(MOST_NODES, NODES_PER_AXIS * axes.length)));
  }

  private double[] place(int cell) {
    return Arrays.stream(axes).mapToDouble(axis -> axis[cell]).toArray();
  }

  private double lengthScale(int length) {
    return diagonal * SHORTEST * Math.pow(LENGTH_STEP, length);
  }

  private double[] correlations(double[] place, int length) {
    double[] distances =
        Arrays.stream(nodes)
            .mapToDouble(node -> categories.gap(place, new double[][] {node}) / lengthScale(length))
            .toArray();
    double[] row = new double[nodes.length];
    Kernels.MATERN52.correlations(new double[][] {distances}, row.length, new double[1], row);
    return row;
  }

  int size() {
    return nodes.length;
  }

  /** Between the nodes, under one of the length scales. */
  double[][] correlations(int length) {
    return correlations.get(length);
  }

  Interpolation atCell(int cell) {
    return new Interpolation(
        factors.get(interpolating).solve(correlations(place(cell), interpolating)), 0);
  }

  /** For a scalar, at a point whose parameters are at ½. */
  Interpolation atConditions(double[] conditions, int length) {
    double[] row = correlations(conditions, length);
    double[] weights = factors.get(length).solve(row);
    return new Interpolation(weights, Math.max(0, 1 - Vectors.dot(weights, row)));
  }
}
