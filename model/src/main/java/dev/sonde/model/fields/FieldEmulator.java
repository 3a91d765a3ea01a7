package dev.sonde.model.fields;

import dev.sonde.model.compute.Parallel;
import dev.sonde.model.emulator.Bounds;
import dev.sonde.model.emulator.EmulatorFit;
import dev.sonde.model.emulator.OutputTransform;
import dev.sonde.model.emulator.Prediction;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.linalg.RowOps;
import dev.sonde.model.space.Categories;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/** A field as its mean plus modes, each with an emulator of its coefficient. Immutable. */
public final class FieldEmulator {
  /** Bounds the allowance for the modes' own error where the runs are very few. */
  private static final double MOST_LEVERAGE = 0.6;

  private final PodBasis basis;
  private final FieldRuns runs;
  private final List<EmulatorFit> modes;
  private final double leverage;

  FieldEmulator(PodBasis basis, FieldRuns runs, List<EmulatorFit> modes) {
    this.basis = basis;
    this.runs = runs;
    this.modes = modes;
    // A cell's loadings are a regression on the coefficients, as far as those can be predicted.
    double fitted =
        1 + modes.stream().mapToDouble(fit -> fit.accuracy().q2()).filter(q2 -> q2 > 0).sum();
    leverage = Math.min(MOST_LEVERAGE, fitted / runs.size());
  }

  /** Projects the runs that it has not seen on the modes that it has. */
  FieldEmulator conditionedOn(FieldRuns newer, Parallel parallel) {
    int kept = newer.startsWith(runs) ? runs.size() : 0;
    List<double[]> added =
        newer.values().subList(kept, newer.size()).stream().map(basis::scoresOf).toList();
    return new FieldEmulator(
        basis,
        newer,
        parallel.map(
            modes.size(),
            k -> {
              DoubleStream known = Arrays.stream(modes.get(k).emulator().data().values(), 0, kept);
              double[] all =
                  DoubleStream.concat(known, added.stream().mapToDouble(scores -> scores[k]))
                      .toArray();
              return modes.get(k).conditionedOn(new TrainingSet(newer.points(), all), parallel);
            }));
  }

  /**
   * What another program needs to make a field of its modes' coefficients. The arrays have an
   * element for each cell.
   *
   * @param centres of the transformed values where a cell varies; elsewhere its value, or NaN
   * @param dropped the standard deviation of the dropped modes
   */
  public record Parts(
      OutputTransform transform,
      double magnitude,
      Bounds bounds,
      boolean[] varying,
      double[] centres,
      double[][] loadings,
      double[] dropped) {}

  public Parts parts() {
    CellScale scale = basis.scale;
    boolean[] varying = new boolean[basis.cells()];
    IntStream.range(0, varying.length).forEach(cell -> varying[cell] = scale.varies(cell));
    return new Parts(
        scale.transform,
        scale.magnitude,
        scale.settings.bounds(),
        varying,
        scale.centres(),
        IntStream.range(0, varying.length).mapToObj(basis::loadings).toArray(double[][]::new),
        IntStream.range(0, varying.length).mapToDouble(this::dropped).toArray());
  }

  public PodBasis basis() {
    return basis;
  }

  public FieldRuns runs() {
    return runs;
  }

  public List<EmulatorFit> modes() {
    return modes;
  }

  /** The runs that its accuracy is judged by: those at the top level of any fidelity. */
  public int[] checked() {
    Categories categories = basis.scale.settings.emulator().categories();
    return IntStream.range(0, runs.size())
        .filter(i -> categories.isTop(runs.points()[i]))
        .toArray();
  }

  public List<FieldPrediction> predict(double[][] points) {
    return combine(
        modes.stream().map(fit -> fit.emulator().predict(points)).toList(), points.length);
  }

  List<FieldPrediction> leaveOneOut(Parallel parallel) {
    return combine(
        modes.stream().map(fit -> fit.emulator().leaveOneOut(parallel)).toList(), runs.size());
  }

  private List<FieldPrediction> combine(List<List<Prediction>> byMode, int count) {
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                new FieldPrediction(
                    this,
                    byMode.stream().mapToDouble(mode -> mode.get(i).mean()).toArray(),
                    byMode.stream().mapToDouble(mode -> Math.pow(mode.get(i).sd(), 2)).toArray()))
        .toList();
  }

  /** The mean leverage of a run in the regression that gives the modes' loadings. */
  double leverage() {
    return leverage;
  }

  /**
   * The standard deviation of the dropped modes in one cell of a new run. It exceeds that of the
   * runs from which the modes were made.
   */
  double dropped(int cell) {
    return basis.dropped(cell) * Math.sqrt((1 + leverage) / (1 - leverage));
  }

  /**
   * The fields that these coefficients give, a row per cell of the range and a column per field.
   *
   * @param coefficients a row per field
   * @param remainders by field, the dropped modes, in their standard deviations
   */
  public double[][] compose(int from, int to, DMatrixRMaj coefficients, double[] remainders) {
    DMatrixRMaj latents = basis.latents(from, to, coefficients);
    double[][] values = new double[to - from][];
    for (int cell = from; cell < to; cell++) {
      int start = (cell - from) * latents.numCols;
      double[] row = Arrays.copyOfRange(latents.data, start, start + latents.numCols);
      RowOps.addScaled(row, dropped(cell), remainders, remainders.length);
      basis.scale.fromLatent(cell, row);
      values[cell - from] = row;
    }
    return values;
  }
}
