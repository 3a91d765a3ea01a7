package dev.sonde.goals.calibrate.likelihood;

import dev.sonde.model.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One output's discrepancy in the terms of its {@link ReducedData}, for a standard deviation of 1.
 * Over all outputs it is conditioned on having no component along the directions Q that the
 * parameters can explain (Plumlee, 2017). With K its correlation at the nodes, each list has a
 * matrix by length scale.
 *
 * @param directions Qᵀ
 * @param withNodes KBᵀ, a row per node
 * @param covariances BKBᵀ
 * @param withDirections QᵀBKBᵀ
 */
record OrthogonalDiscrepancy(
    DiscrepancyBasis basis,
    double[][] directions,
    List<double[][]> withNodes,
    List<double[][]> covariances,
    List<double[][]> withDirections) {
  static OrthogonalDiscrepancy of(DiscrepancyBasis basis, ReducedData data, double[][] directions) {
    int size = data.size();
    double[][] transposed = data.discrepancy();
    double[][] loadings =
        IntStream.range(0, size)
            .mapToObj(r -> Arrays.stream(transposed).mapToDouble(row -> row[r]).toArray())
            .toArray(double[][]::new);
    List<double[][]> withNodes =
        IntStream.range(0, DiscrepancyBasis.LENGTHS)
            .mapToObj(length -> product(basis.correlations(length), transposed, size))
            .toList();
    List<double[][]> covariances =
        withNodes.stream().map(own -> product(loadings, own, size)).toList();
    return new OrthogonalDiscrepancy(
        basis,
        directions,
        withNodes,
        covariances,
        covariances.stream().map(own -> product(directions, own, size)).toList());
  }

  private static double[][] product(double[][] first, double[][] second, int columns) {
    return Arrays.stream(first)
        .map(row -> Vectors.plusRows(new double[columns], second, row))
        .toArray(double[][]::new);
  }
}
