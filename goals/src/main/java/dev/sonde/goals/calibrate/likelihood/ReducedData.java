package dev.sonde.goals.calibrate.likelihood;

import dev.sonde.goals.calibrate.problem.MeasuredOutput;
import dev.sonde.model.fields.FieldEmulator;
import dev.sonde.model.fields.LinearCell;
import dev.sonde.model.linalg.RowOps;
import dev.sonde.model.linalg.SymmetricEigen;
import dev.sonde.model.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * One output's measurements, in units of their noise, reduced to the few numbers that the model can
 * move: d = Hz + Ba + noise. Here z has each emulator's value under each condition, a the
 * discrepancy at its nodes, and the noise is white. So a map of any size costs as much as its
 * modes.
 *
 * @param model H, by emulator and condition
 * @param discrepancy Bᵀ, a row per node
 * @param remainder the sum of squares of the measurements that nothing in the model can move
 * @param count of the measurements
 * @param logScale Σ ln of their standard deviations
 * @param dropped the variance that a field's modes leave out, which counts as noise
 */
record ReducedData(
    double[] values,
    Column[][] model,
    double[][] discrepancy,
    double remainder,
    int count,
    double logScale,
    double dropped) {
  /**
   * Directions with less than this share of the largest eigenvalue of the normal equations are
   * rounding.
   */
  private static final double RESOLUTION = 1e-12;

  /** A column that is 0 outside the rows from {@code first} on that it has values for. */
  record Column(int first, double[] values) {
    double dot(double[] vector) {
      double sum = 0;
      for (int i = 0; i < values.length; i++) {
        sum += values[i] * vector[first + i];
      }
      return sum;
    }

    void addTo(double[] vector, double factor) {
      for (int i = 0; i < values.length; i++) {
        vector[first + i] += factor * values[i];
      }
    }

    /** Adds this × otherᵀ to a lower triangle. */
    void addProduct(double[] other, double[][] triangle) {
      for (int i = 0; i < values.length; i++) {
        RowOps.addScaled(triangle[first + i], values[i], other, first + i + 1);
      }
    }
  }

  int size() {
    return values.length;
  }

  /** Repeats under one condition become their weighted mean. {@code sds} are by reading. */
  static ReducedData ofScalar(MeasuredOutput output, double[] sds) {
    int conditions = output.conditions().length;
    double unit = Arrays.stream(sds).min().orElseThrow();
    double[] weights = new double[conditions];
    double[] means = new double[conditions];
    List<MeasuredOutput.Reading> readings = output.readings();
    for (int i = 0; i < sds.length; i++) {
      int c = readings.get(i).condition();
      double weight = Math.pow(unit / sds[i], 2);
      weights[c] += weight;
      means[c] += weight / weights[c] * (readings.get(i).value() - means[c]);
    }
    double[] values = new double[conditions];
    Column[] columns = new Column[conditions];
    double[][] discrepancy = new double[conditions][conditions];
    for (int c = 0; c < conditions; c++) {
      discrepancy[c][c] = Math.sqrt(weights[c]) / unit;
      columns[c] = new Column(c, new double[] {discrepancy[c][c]});
      values[c] = discrepancy[c][c] * means[c];
    }
    double remainder =
        IntStream.range(0, sds.length)
            .mapToDouble(
                i ->
                    Math.pow(
                        (readings.get(i).value() - means[readings.get(i).condition()]) / sds[i], 2))
            .sum();
    return new ReducedData(
        values,
        new Column[][] {columns},
        discrepancy,
        remainder,
        sds.length,
        Arrays.stream(sds).map(Math::log).sum(),
        0);
  }

  /**
   * By the eigenvectors of the normal equations of the modes and the discrepancy's nodes. Masked
   * cells are passed over.
   */
  static ReducedData ofField(
      MeasuredOutput output, double[] sds, FieldEmulator field, Optional<DiscrepancyBasis> basis) {
    int modes = field.modes().size();
    int conditions = output.conditions().length;
    int nodes = basis.map(DiscrepancyBasis::size).orElse(0);
    int width = modes * conditions + nodes;
    double spread = output.spread();
    IntFunction<Optional<Row>> rows =
        i -> row(output.readings().get(i), sds[i], spread, field, conditions, basis);
    DMatrixRMaj normal = new DMatrixRMaj(width, width);
    double[] pull = new double[width];
    double logScale = 0;
    double dropped = 0;
    int count = 0;
    for (int i = 0; i < sds.length; i++) {
      for (Row row : rows.apply(i).stream().toList()) {
        for (int a = 0; a < width; a++) {
          for (int b = 0; b <= a && row.loadings[a] != 0; b++) {
            normal.data[a * width + b] += row.loadings[a] * row.loadings[b];
          }
        }
        RowOps.addScaled(pull, row.value, row.loadings, width);
        logScale += Math.log(sds[i]);
        dropped += row.dropped * row.dropped;
        count++;
      }
    }
    SymmetricEigen spectrum =
        width == 0 ? new SymmetricEigen(new double[0], new double[0][]) : SymmetricEigen.of(normal);
    double[] roots =
        Arrays.stream(spectrum.values())
            .filter(value -> value > RESOLUTION * spectrum.values()[0])
            .limit(count)
            .map(Math::sqrt)
            .toArray();
    double[] values = new double[roots.length];
    double[] fitted = new double[width];
    for (int r = 0; r < roots.length; r++) {
      values[r] = Vectors.dot(spectrum.vectors()[r], pull) / roots[r];
      RowOps.addScaled(fitted, values[r] / roots[r], spectrum.vectors()[r], width);
    }
    IntFunction<double[]> column =
        a ->
            IntStream.range(0, roots.length)
                .mapToDouble(r -> roots[r] * spectrum.vectors()[r][a])
                .toArray();
    Column[][] model = new Column[modes][conditions];
    for (int a = 0; a < modes * conditions; a++) {
      model[a % modes][a / modes] = new Column(0, column.apply(a));
    }
    return new ReducedData(
        values,
        model,
        IntStream.range(width - nodes, width)
            .mapToObj(a -> Vectors.times(1 / spread, column.apply(a)))
            .toArray(double[][]::new),
        IntStream.range(0, sds.length)
            .mapToObj(rows)
            .flatMap(Optional::stream)
            .mapToDouble(row -> Math.pow(row.value - Vectors.dot(row.loadings, fitted), 2))
            .sum(),
        count,
        logScale,
        dropped / Math.max(1, count));
  }

  /**
   * One measured cell, in units of its noise. The discrepancy's loadings are for its values as
   * multiples of the spread.
   */
  private record Row(double value, double[] loadings, double dropped) {}

  private static Optional<Row> row(
      MeasuredOutput.Reading reading,
      double sd,
      double spread,
      FieldEmulator field,
      int conditions,
      Optional<DiscrepancyBasis> basis) {
    int modes = field.modes().size();
    return LinearCell.of(field, reading.cell(), reading.value(), Math.min(sd, spread / 20))
        .map(
            cell -> {
              double[] loadings = new double[modes * conditions];
              System.arraycopy(cell.loadings(), 0, loadings, modes * reading.condition(), modes);
              double[] weights =
                  basis
                      .map(own -> Vectors.times(spread, own.atCell(reading.cell()).weights()))
                      .orElse(new double[0]);
              return new Row(
                  (reading.value() - cell.offset()) / sd,
                  Vectors.times(1 / sd, Vectors.join(loadings, weights)),
                  cell.dropped() / sd);
            });
  }
}
