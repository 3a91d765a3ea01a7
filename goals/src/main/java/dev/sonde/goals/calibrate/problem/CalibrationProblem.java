package dev.sonde.goals.calibrate.problem;

import dev.sonde.model.space.Category;
import dev.sonde.model.space.InputSpace;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a calibration is given.
 *
 * <p>Chains move in a cube on which the prior is uniform. A position there has a probability for
 * each parameter, and then for each output in turn its noise if that is unknown, and the size and
 * the length scale of its discrepancy if there is one.
 */
public final class CalibrationProblem {
  /** The prior of unknown noise is log-uniform between these multiples of an output's spread. */
  private static final double LEAST_NOISE = 1e-4;

  private static final double MOST_NOISE = 3;

  /** The same for the discrepancy's standard deviation. */
  private static final double LEAST_DISCREPANCY = 3e-3;

  private static final double MOST_DISCREPANCY = 3;

  private final InputSpace space;
  private final int[] parameters;
  private final InputSpace parameterSpace;
  private final List<MeasuredOutput> outputs;
  private final boolean discrepancy;

  /** Where each output's coordinates start in a position, and where the last one's end. */
  private final int[] offsets;

  /** {@code parameters} are the indices of those inputs, in ascending order. */
  public CalibrationProblem(
      InputSpace space, int[] parameters, List<MeasuredOutput> outputs, boolean discrepancy) {
    this.space = space;
    this.parameters = parameters;
    this.outputs = outputs;
    this.discrepancy = discrepancy;
    parameterSpace = space.subspace(parameters);
    offsets = new int[outputs.size() + 1];
    offsets[0] = parameters.length;
    for (int j = 0; j < outputs.size(); j++) {
      MeasuredOutput output = outputs.get(j);
      offsets[j + 1] =
          offsets[j]
              + (output.noise().isUnknown() ? 1 : 0)
              + (!discrepancy ? 0 : output.readings().size() > 1 ? 2 : 1);
    }
  }

  public InputSpace space() {
    return space;
  }

  public InputSpace parameterSpace() {
    return parameterSpace;
  }

  public int parameterCount() {
    return parameters.length;
  }

  /** The inputs that are neither parameters nor a fidelity. */
  public InputSpace conditionSpace() {
    return space.subspace(
        Arrays.stream(space.varied())
            .filter(k -> Arrays.binarySearch(parameters, k) < 0)
            .toArray());
  }

  public List<MeasuredOutput> outputs() {
    return outputs;
  }

  public boolean hasDiscrepancy() {
    return discrepancy;
  }

  /** Of a position. */
  public int dimension() {
    return offsets[outputs.size()];
  }

  /** The parameters at a position, in unit coordinates. */
  public double[] parametersAt(double[] position) {
    return parameterSpace
        .distribute(new double[][] {Arrays.copyOf(position, parameters.length)})[0];
  }

  /** Those of a run. */
  public double[] parametersOf(double[] point) {
    return Arrays.stream(parameters).mapToDouble(k -> point[k]).toArray();
  }

  /** The point with every parameter at ½. */
  public double[] conditionsOf(double[] point) {
    double[] middle = new double[parameters.length];
    Arrays.fill(middle, 0.5);
    return point(point, middle);
  }

  /** The point of the whole space that has these conditions and these parameters. */
  public double[] point(double[] conditions, double[] unitParameters) {
    double[] point = conditions.clone();
    for (int k = 0; k < parameters.length; k++) {
      point[parameters[k]] = unitParameters[k];
    }
    return point;
  }

  /** The {@link #point} of each of these positions. */
  public double[][] points(double[] conditions, double[][] positions) {
    return Arrays.stream(positions)
        .map(position -> point(conditions, parametersAt(position)))
        .toArray(double[][]::new);
  }

  /** The factor on an output's {@link MeasuredOutput#noiseSd}; 1 unless its noise is unknown. */
  public double noiseFactor(int output, double[] position) {
    return outputs.get(output).noise().isUnknown()
        ? logUniform(LEAST_NOISE, MOST_NOISE, position[offsets[output]])
        : 1;
  }

  /**
   * The discrepancy's standard deviation, as a multiple of the output's spread; 0 if there is none.
   */
  public double discrepancySize(int output, double[] position) {
    return discrepancy
        ? logUniform(LEAST_DISCREPANCY, MOST_DISCREPANCY, position[discrepancyAt(output)])
        : 0;
  }

  /** Which of so many length scales the discrepancy has. */
  public int discrepancyLength(int output, double[] position, int choices) {
    int at = discrepancyAt(output) + 1;
    return discrepancy && at < offsets[output + 1] ? Category.indexAt(position[at], choices) : 0;
  }

  private int discrepancyAt(int output) {
    return offsets[output] + (outputs.get(output).noise().isUnknown() ? 1 : 0);
  }

  /** The coordinates of a position that are reported: the parameters, then each unknown noise. */
  public int[] reported() {
    return IntStream.concat(
            IntStream.range(0, parameters.length), unknownNoises().map(j -> offsets[j]))
        .toArray();
  }

  public List<String> reportedNames() {
    return Stream.concat(
            parameterSpace.names().stream(),
            unknownNoises().mapToObj(j -> "noise_" + outputs.get(j).name()))
        .toList();
  }

  /** By position, the values of those, in their own units. */
  public double[][] reportedValues(double[][] positions) {
    double[] spreads = outputs.stream().mapToDouble(MeasuredOutput::spread).toArray();
    return Arrays.stream(positions)
        .map(
            position ->
                DoubleStream.concat(
                        parameterSpace.fromUnit(parametersAt(position)).values().stream()
                            .mapToDouble(value -> value),
                        unknownNoises().mapToDouble(j -> spreads[j] * noiseFactor(j, position)))
                    .toArray())
        .toArray(double[][]::new);
  }

  private IntStream unknownNoises() {
    return IntStream.range(0, outputs.size()).filter(j -> outputs.get(j).noise().isUnknown());
  }

  private static double logUniform(double least, double most, double probability) {
    return least * Math.pow(most / least, probability);
  }
}
