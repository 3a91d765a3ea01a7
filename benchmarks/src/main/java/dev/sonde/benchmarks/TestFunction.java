package dev.sonde.benchmarks;

import static java.lang.Math.PI;
import static java.lang.Math.cos;
import static java.lang.Math.exp;
import static java.lang.Math.log;
import static java.lang.Math.pow;

import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.space.Input;
import dev.sonde.model.space.InputSpace;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** A standard function of the computer-experiments literature, on the unit cube. */
record TestFunction(String name, int dimension, ToDoubleFunction<double[]> at) {
  static final TestFunction BRANIN = new TestFunction("Branin", 2, TestFunction::branin);
  static final TestFunction CURRIN = new TestFunction("Currin", 2, u -> currin(u, 3));
  static final TestFunction BOREHOLE = new TestFunction("borehole", 8, u -> borehole(u, 2 * PI, 1));

  private static final int TEST_POINTS = 4096;

  InputSpace space() {
    return new InputSpace(
        IntStream.rangeClosed(1, dimension).mapToObj(k -> Input.uniform("x" + k, 0, 1)).toList());
  }

  TrainingSet at(double[][] points) {
    return new TrainingSet(points, Arrays.stream(points).mapToDouble(at).toArray());
  }

  TrainingSet testSet() {
    return at(Points.sobol(TEST_POINTS, dimension, new Seed(0).branch("test").rng()));
  }

  static double branin(double[] u) {
    double x = 15 * u[0] - 5;
    double y = 15 * u[1];
    return pow(y - 5.1 * x * x / (4 * PI * PI) + 5 * x / PI - 6, 2)
        + 10 * (1 - 1 / (8 * PI)) * cos(x)
        + 10;
  }

  /** The usual function has the power 3 in its denominator. */
  static double currin(double[] u, int power) {
    double x = u[0];
    return (1 - exp(-0.5 / u[1]))
        * (2300 * pow(x, 3) + 1900 * x * x + 2092 * x + 60)
        / (100 * pow(x, power) + 500 * x * x + 4 * x + 20);
  }

  /** The usual function has the factor 2π and the constant 1. */
  static double borehole(double[] u, double factor, double constant) {
    double wellRadius = between(u[0], 0.05, 0.15);
    double logRatio = log(between(u[1], 100, 50_000) / wellRadius);
    double upper = between(u[2], 63_070, 115_600);
    double head = between(u[3], 990, 1110) - between(u[5], 700, 820);
    double lower = between(u[4], 63.1, 116);
    double length = between(u[6], 1120, 1680);
    double conductivity = between(u[7], 9855, 12_045);
    return factor
        * upper
        * head
        / (logRatio
            * (constant
                + 2 * length * upper / (logRatio * wellRadius * wellRadius * conductivity)
                + upper / lower));
  }

  static double between(double u, double lower, double upper) {
    return lower + u * (upper - lower);
  }
}
