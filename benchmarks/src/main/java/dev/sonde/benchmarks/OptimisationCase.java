package dev.sonde.benchmarks;

import static dev.sonde.benchmarks.TestFunction.between;
import static java.lang.Math.PI;
import static java.lang.Math.cos;
import static java.lang.Math.exp;
import static java.lang.Math.pow;
import static java.lang.Math.sin;
import static java.lang.Math.sqrt;

import dev.sonde.model.compute.Seed;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * A standard problem of minimisation, on the unit cube.
 *
 * @param at gives the objectives, then the constraints, which must be at most 0
 * @param optimum the least value; with two objectives, the greatest hypervolume
 * @param reference the corner from which that hypervolume is measured; empty for one objective
 */
record OptimisationCase(
    String name,
    int dimension,
    int runs,
    UnaryOperator<double[]> at,
    double optimum,
    double[] reference) {
  static final OptimisationCase BRANIN = plain("Branin", 2, 25, TestFunction::branin, 0.3978873577);
  static final OptimisationCase GRAMACY =
      new OptimisationCase(
          "Gramacy", 2, 30, OptimisationCase::gramacy, 0.5997880520, new double[0]);
  static final OptimisationCase HARTMANN =
      plain("Hartmann", 6, 60, OptimisationCase::hartmann, -3.3223680114);

  static final List<OptimisationCase> ONE_OBJECTIVE =
      List.of(
          BRANIN,
          plain("camel", 2, 30, OptimisationCase::camel, -1.0316284535),
          GRAMACY,
          new OptimisationCase(
              "vessel", 4, 40, OptimisationCase::pressureVessel, 5885.33277, new double[0]),
          plain("Rosenbrock", 4, 50, OptimisationCase::rosenbrock, 0),
          HARTMANN,
          plain("Ackley", 10, 80, OptimisationCase::ackley, 0),
          plain("Levy", 20, 100, OptimisationCase::levy, 0));

  static final List<OptimisationCase> TWO_OBJECTIVES =
      List.of(
          new OptimisationCase(
              "Branin-Currin",
              2,
              30,
              u -> new double[] {TestFunction.branin(u), TestFunction.currin(u, 3)},
              59.4068,
              new double[] {18, 6}),
          new OptimisationCase(
              "DTLZ2", 4, 36, OptimisationCase::dtlz2, 1.21 - PI / 4, new double[] {1.1, 1.1}));

  /** A gap under this share of the objective's standard deviation over the box counts as that. */
  private static final double LEAST_GAP = 1e-4;

  static OptimisationCase plain(
      String name, int dimension, int runs, ToDoubleFunction<double[]> at, double optimum) {
    return new OptimisationCase(
        name, dimension, runs, u -> new double[] {at.applyAsDouble(u)}, optimum, new double[0]);
  }

  int objectives() {
    return Math.max(1, reference.length);
  }

  int outputs() {
    return at.apply(new double[dimension]).length;
  }

  /** How far these runs are from the optimum. It is infinite if none is feasible. */
  double gap(double[][] points) {
    List<double[]> feasible =
        Arrays.stream(points)
            .map(at)
            .filter(y -> Arrays.stream(y, objectives(), y.length).allMatch(g -> g <= 0))
            .sorted(Comparator.comparingDouble(y -> y[0]))
            .toList();
    if (objectives() == 1) {
      return feasible.isEmpty()
          ? Double.POSITIVE_INFINITY
          : Math.max(leastGap(), feasible.get(0)[0] - optimum);
    }
    double volume = 0;
    double ceiling = reference[1];
    for (double[] y : feasible) {
      if (y[0] < reference[0] && y[1] < ceiling) {
        volume += (reference[0] - y[0]) * (ceiling - y[1]);
        ceiling = y[1];
      }
    }
    return optimum - volume;
  }

  double leastGap() {
    return LEAST_GAP
        * SampleStatistics.sd(
            Arrays.stream(Points.sobol(1024, dimension, new Seed(0).rng()))
                .mapToDouble(u -> at.apply(u)[0])
                .toArray());
  }

  /** The six-hump camel. */
  private static double camel(double[] u) {
    double x = between(u[0], -3, 3);
    double y = between(u[1], -2, 2);
    return (4 - 2.1 * x * x + pow(x, 4) / 3) * x * x + x * y + (4 * y * y - 4) * y * y;
  }

  /** The toy problem of Gramacy et al. (2016). */
  private static double[] gramacy(double[] x) {
    return new double[] {
      x[0] + x[1],
      1.5 - x[0] - 2 * x[1] - 0.5 * sin(2 * PI * (x[0] * x[0] - 2 * x[1])),
      x[0] * x[0] + x[1] * x[1] - 1.5
    };
  }

  /** With plates of any thickness. */
  private static double[] pressureVessel(double[] u) {
    double shell = between(u[0], 0.0625, 6.1875);
    double head = between(u[1], 0.0625, 6.1875);
    double radius = between(u[2], 10, 200);
    double length = between(u[3], 10, 200);
    return new double[] {
      0.6224 * shell * radius * length
          + 1.7781 * head * radius * radius
          + 3.1661 * shell * shell * length
          + 19.84 * shell * shell * radius,
      0.0193 * radius - shell,
      0.00954 * radius - head,
      1_296_000 - PI * radius * radius * (length + 4 * radius / 3)
    };
  }

  private static double rosenbrock(double[] u) {
    double[] x = Arrays.stream(u).map(own -> between(own, -2.048, 2.048)).toArray();
    return IntStream.range(1, x.length)
        .mapToDouble(k -> 100 * pow(x[k] - x[k - 1] * x[k - 1], 2) + pow(x[k - 1] - 1, 2))
        .sum();
  }

  private static double hartmann(double[] x) {
    double[] heights = {1, 1.2, 3, 3.2};
    double[][] rates = {
      {10, 3, 17, 3.5, 1.7, 8},
      {0.05, 10, 17, 0.1, 8, 14},
      {3, 3.5, 1.7, 10, 17, 8},
      {17, 8, 0.05, 10, 0.1, 14}
    };
    double[][] centres = {
      {1312, 1696, 5569, 124, 8283, 5886},
      {2329, 4135, 8307, 3736, 1004, 9991},
      {2348, 1451, 3522, 2883, 3047, 6650},
      {4047, 8828, 8732, 5743, 1091, 381}
    };
    double sum = 0;
    for (int i = 0; i < heights.length; i++) {
      double squares = 0;
      for (int k = 0; k < x.length; k++) {
        squares += rates[i][k] * pow(x[k] - 1e-4 * centres[i][k], 2);
      }
      sum -= heights[i] * exp(-squares);
    }
    return sum;
  }

  /** On [−5, 10], so that the optimum is not the centre of the box. */
  private static double ackley(double[] u) {
    double[] x = Arrays.stream(u).map(own -> between(own, -5, 10)).toArray();
    double square = Arrays.stream(x).map(own -> own * own).average().orElseThrow();
    double wave = Arrays.stream(x).map(own -> cos(2 * PI * own)).average().orElseThrow();
    return 20 + Math.E - 20 * exp(-0.2 * sqrt(square)) - exp(wave);
  }

  private static double levy(double[] u) {
    double[] w = Arrays.stream(u).map(own -> 1 + (between(own, -10, 10) - 1) / 4).toArray();
    double last = w[w.length - 1];
    return pow(sin(PI * w[0]), 2)
        + Arrays.stream(w, 0, w.length - 1)
            .map(own -> pow(own - 1, 2) * (1 + 10 * pow(sin(PI * own + 1), 2)))
            .sum()
        + pow(last - 1, 2) * (1 + pow(sin(2 * PI * last), 2));
  }

  private static double[] dtlz2(double[] x) {
    double radius = 1 + Arrays.stream(x, 1, x.length).map(own -> pow(own - 0.5, 2)).sum();
    return new double[] {radius * cos(PI * x[0] / 2), radius * sin(PI * x[0] / 2)};
  }
}
