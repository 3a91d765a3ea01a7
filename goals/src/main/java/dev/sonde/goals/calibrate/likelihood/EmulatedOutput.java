package dev.sonde.goals.calibrate.likelihood;

import dev.sonde.goals.calibrate.problem.CalibrationProblem;
import dev.sonde.goals.calibrate.problem.MeasuredOutput;
import dev.sonde.goals.calibrate.problem.MeasurementNoise;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.EmulatorFit;
import dev.sonde.model.fields.LinearCell;
import dev.sonde.model.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** One measured output with its emulators: a scalar's own, or one for each mode of a field. */
public final class EmulatedOutput {
  /**
   * Beyond this many operations for all the emulators' errors at one step of a chain, they are
   * approximated.
   */
  private static final double MOST_WORK = 3e6;

  /**
   * Unknown noise is taken to be this share of the spread, where the emulators' accuracy is chosen.
   */
  private static final double USUAL_NOISE = 0.02;

  private final int index;
  private final MeasuredOutput measured;
  private final double spread;
  private final DoubleUnaryOperator noiseSd;
  private final List<Emulator> emulators;
  private final Optional<DiscrepancyBasis> basis;
  private final ReducedData data;
  private final List<EmulatedValues> values;

  private EmulatedOutput(
      int index,
      MeasuredOutput measured,
      List<Emulator> emulators,
      Optional<DiscrepancyBasis> basis,
      ReducedData data,
      List<EmulatedValues> values) {
    this.index = index;
    this.measured = measured;
    this.emulators = emulators;
    this.basis = basis;
    this.data = data;
    this.values = values;
    spread = measured.spread();
    noiseSd = measured.noiseSd();
  }

  /**
   * Every output but a field whose measured map has other cells than its runs. Proportional noise
   * goes by the measured values.
   */
  static List<EmulatedOutput> all(
      CalibrationProblem problem, Snapshot snapshot, double[][] probes, Parallel parallel) {
    int[] usable =
        IntStream.range(0, problem.outputs().size())
            .filter(j -> hasItsCells(problem.outputs().get(j), snapshot))
            .toArray();
    double work =
        Arrays.stream(usable)
            .mapToObj(problem.outputs()::get)
            .flatMapToDouble(
                output ->
                    emulators(output, snapshot).stream()
                        .mapToDouble(
                            emulator ->
                                output.conditions().length
                                    * Math.pow(emulator.distinct().size(), 2)))
            .sum();
    return parallel.map(
        usable.length, i -> of(problem, usable[i], snapshot, probes, work > MOST_WORK));
  }

  public static boolean hasItsCells(MeasuredOutput output, Snapshot snapshot) {
    return !output.isField()
        || snapshot.fields().get(output.index()).emulator().basis().cells() == output.cells();
  }

  public static List<Emulator> emulators(MeasuredOutput output, Snapshot snapshot) {
    return output.isField()
        ? snapshot.fields().get(output.index()).emulator().modes().stream()
            .map(EmulatorFit::emulator)
            .toList()
        : List.of(snapshot.emulators().get(output.index()));
  }

  private static EmulatedOutput of(
      CalibrationProblem problem,
      int index,
      Snapshot snapshot,
      double[][] probes,
      boolean approximate) {
    MeasuredOutput output = problem.outputs().get(index);
    Optional<DiscrepancyBasis> basis =
        problem.hasDiscrepancy()
            ? Optional.of(new DiscrepancyBasis(problem, output))
            : Optional.empty();
    ReducedData data = reduced(output, output.values(), snapshot, basis);
    List<Emulator> emulators = emulators(output, snapshot);
    List<EmulatedValues> values = new ArrayList<>();
    for (int k = 0; k < emulators.size(); k++) {
      double weight =
          Arrays.stream(data.model()[k])
              .flatMapToDouble(column -> Arrays.stream(column.values()))
              .reduce(0, Math::hypot);
      double unit = weight > 0 ? (output.noise().isUnknown() ? USUAL_NOISE : 1) / weight : 1;
      values.add(
          new EmulatedValues(
              problem, output.conditions(), emulators.get(k), probes, unit, approximate));
    }
    return new EmulatedOutput(index, output, emulators, basis, data, values);
  }

  private static ReducedData reduced(
      MeasuredOutput output, double[] truths, Snapshot snapshot, Optional<DiscrepancyBasis> basis) {
    double[] sds = Arrays.stream(truths).map(output.noiseSd()).toArray();
    return output.isField()
        ? ReducedData.ofField(output, sds, snapshot.fields().get(output.index()).emulator(), basis)
        : ReducedData.ofScalar(output, sds);
  }

  /**
   * With proportional noise taken from the model at these parameters, within a factor of 2 of each
   * measurement. Taken from the measurements, it would give the low ones too much weight.
   */
  EmulatedOutput weighedAt(double[] parameters, Snapshot snapshot) {
    if (measured.noise().kind() != MeasurementNoise.Kind.PROPORTIONAL) {
      return this;
    }
    double[][] means = values.stream().map(own -> own.means(parameters)).toArray(double[][]::new);
    double[] truths =
        measured.readings().stream()
            .mapToDouble(
                reading -> {
                  double[] own =
                      Arrays.stream(means).mapToDouble(row -> row[reading.condition()]).toArray();
                  double size = Math.abs(reading.value());
                  double fitted =
                      measured.isField()
                          ? LinearCell.of(
                                  snapshot.fields().get(measured.index()).emulator(),
                                  reading.cell(),
                                  reading.value(),
                                  spread / 20)
                              .map(cell -> cell.offset() + Vectors.dot(cell.loadings(), own))
                              .orElse(size)
                          : own[0];
                  return Math.max(size / 2, Math.min(2 * size, Math.abs(fitted)));
                })
            .toArray();
    return new EmulatedOutput(
        index, measured, emulators, basis, reduced(measured, truths, snapshot, basis), values);
  }

  /** Among the problem's outputs. */
  public int index() {
    return index;
  }

  public MeasuredOutput measured() {
    return measured;
  }

  /** How many of its measurements count: those that are not in masked cells. */
  public int used() {
    return data.count();
  }

  public List<Emulator> emulators() {
    return emulators;
  }

  /**
   * By condition, how much a unit error of one emulator counts against noise of its stated size: 1
   * / variance.
   */
  public double[] precisions(int emulator) {
    return Arrays.stream(data.model()[emulator])
        .mapToDouble(column -> Vectors.square(column.values()))
        .toArray();
  }

  /** See {@link MeasuredOutput#noiseSd}. */
  public double noiseSd(double truth) {
    return noiseSd.applyAsDouble(truth);
  }

  double spread() {
    return spread;
  }

  ReducedData data() {
    return data;
  }

  Optional<DiscrepancyBasis> basis() {
    return basis;
  }

  /** The reduced measurements, less the emulators' means. */
  double[] residuals(double[] parameters) {
    double[] residuals = data.values().clone();
    for (int k = 0; k < values.size(); k++) {
      subtract(k, values.get(k).means(parameters), residuals);
    }
    return residuals;
  }

  /** The same. It also adds this multiple of the emulators' covariance to a lower triangle. */
  double[] residuals(double[] parameters, double inflation, double[][] triangle) {
    double[] residuals = data.values().clone();
    for (int k = 0; k < values.size(); k++) {
      EmulatedValues.Joint joint = values.get(k).at(parameters);
      subtract(k, joint.means(), residuals);
      ReducedData.Column[] columns = data.model()[k];
      for (int c = 0; c < columns.length; c++) {
        double[] row = new double[residuals.length];
        for (int other = 0; other < columns.length; other++) {
          columns[other].addTo(row, inflation * joint.covariance()[c][other]);
        }
        columns[c].addProduct(row, triangle);
      }
    }
    return residuals;
  }

  private void subtract(int emulator, double[] means, double[] residuals) {
    for (int c = 0; c < means.length; c++) {
      data.model()[emulator][c].addTo(residuals, -means[c]);
    }
  }
}
