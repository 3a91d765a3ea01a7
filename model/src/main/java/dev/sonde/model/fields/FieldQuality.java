package dev.sonde.model.fields;

import dev.sonde.model.compute.Parallel;
import dev.sonde.model.emulator.Accuracy;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How well predictions match fields that they did not see.
 *
 * @param r2 by cell; NaN where the fields do not vary
 * @param accuracy the RMS error over the cells that are not masked; Q² and coverage over those that
 *     vary
 */
public record FieldQuality(double[] r2, Accuracy accuracy) {
  /** Leave-one-out looks at about this many of the cells that vary. */
  private static final int MOST_CELLS = 4096;

  private interface CellPredictions {
    double of(CellStatistic statistic, int run, int cell);
  }

  public static FieldQuality onTestRuns(FieldEmulator emulator, FieldRuns test) {
    List<FieldPrediction> predictions = emulator.predict(test.points());
    int[] cells =
        IntStream.range(0, test.cells())
            .filter(cell -> !emulator.basis().scale.isMasked(cell))
            .toArray();
    return of(
        emulator,
        test,
        cells,
        1,
        (statistic, run, cell) -> predictions.get(run).at(statistic, cell, 0));
  }

  /**
   * Each run's own pull on the modes is taken out as in a regression: residual / (1 − leverage).
   */
  static FieldQuality leavingOneOut(FieldEmulator emulator, Parallel parallel) {
    PodBasis basis = emulator.basis();
    int[] varying = IntStream.range(0, basis.cells()).filter(basis.scale::varies).toArray();
    int count = Math.min(MOST_CELLS, varying.length);
    int[] cells =
        IntStream.range(0, count)
            .map(i -> varying[(int) ((long) i * varying.length / count)])
            .toArray();
    long unmasked =
        IntStream.range(0, basis.cells()).filter(cell -> !basis.scale.isMasked(cell)).count();
    return leavingOneOut(emulator, cells, (double) varying.length / unmasked, parallel);
  }

  /** Over these cells alone. */
  public static FieldQuality leavingOneOut(FieldEmulator emulator, int[] cells, Parallel parallel) {
    return leavingOneOut(emulator, cells, 1, parallel);
  }

  private static FieldQuality leavingOneOut(
      FieldEmulator emulator, int[] cells, double share, Parallel parallel) {
    PodBasis basis = emulator.basis();
    FieldRuns runs = emulator.runs();
    List<FieldPrediction> left = emulator.leaveOneOut(parallel);
    double[][] scores = new double[runs.size()][];
    Arrays.setAll(
        scores,
        run -> IntStream.range(0, basis.size()).mapToDouble(k -> basis.scores(k)[run]).toArray());
    double pull = emulator.leverage() / (1 - emulator.leverage());
    int[] checked = emulator.checked();
    return of(
        emulator,
        runs.subset(checked),
        cells,
        share,
        (statistic, index, cell) -> {
          int run = checked[index];
          double residual =
              basis.scale.toLatent(cell, runs.values().get(run)[cell])
                  - basis.latent(cell, scores[run]);
          return left.get(run).at(statistic, cell, -pull * residual);
        });
  }

  /** {@code share} is that of the unmasked cells which these stand for; the rest have no error. */
  private static FieldQuality of(
      FieldEmulator emulator,
      FieldRuns runs,
      int[] cells,
      double share,
      CellPredictions predicted) {
    double magnitude = emulator.basis().scale.magnitude;
    double[] r2 = new double[emulator.basis().cells()];
    Arrays.fill(r2, Double.NaN);
    double errors = 0;
    double spreads = 0;
    long count = 0;
    long inside = 0;
    long judged = 0;
    for (int cell : cells) {
      var seen =
          runs.values().stream()
              .mapToDouble(field -> field[cell])
              .filter(Double::isFinite)
              .summaryStatistics();
      boolean varies = seen.getMin() < seen.getMax();
      double error = 0;
      double spread = 0;
      for (int run = 0; run < runs.size(); run++) {
        double value = runs.values().get(run)[cell];
        if (Double.isFinite(value)) {
          error += Math.pow((value - predicted.of(CellStatistic.MEAN, run, cell)) / magnitude, 2);
          spread += Math.pow((value - seen.getAverage()) / magnitude, 2);
          inside +=
              varies
                      && value >= predicted.of(CellStatistic.Q025, run, cell)
                      && value <= predicted.of(CellStatistic.Q975, run, cell)
                  ? 1
                  : 0;
        }
      }
      r2[cell] = varies ? 1 - error / spread : Double.NaN;
      errors += error;
      spreads += varies ? spread : 0;
      count += seen.getCount();
      judged += varies ? seen.getCount() : 0;
    }
    double rmse =
        runs.size() == 0 ? Double.NaN : magnitude * Math.sqrt(share * errors / Math.max(1, count));
    return new FieldQuality(
        r2,
        new Accuracy(
            runs.size(),
            rmse,
            spreads > 0 ? 1 - errors / spreads : Double.NaN,
            (double) inside / judged));
  }

  /** Over the cells that vary; NaN if none does. */
  public double medianR2() {
    double[] sorted = Arrays.stream(r2).filter(Double::isFinite).sorted().toArray();
    return sorted.length == 0
        ? Double.NaN
        : (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }
}
