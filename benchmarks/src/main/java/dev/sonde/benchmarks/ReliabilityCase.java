package dev.sonde.benchmarks;

import static java.lang.Math.PI;
import static java.lang.Math.sqrt;

import dev.sonde.config.reader.StudyFile;
import dev.sonde.config.study.Study;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * A standard problem of structural reliability. It fails where its margins are below 0.
 *
 * @param laws of the inputs, as keys of the study file
 * @param combine whether {@code any} margin is enough, or it takes {@code all}
 */
record ReliabilityCase(
    String name,
    int runs,
    List<String> laws,
    UnaryOperator<double[]> margins,
    String combine,
    double probability) {
  private static final List<String> STANDARD = List.of(normal(0, 1), normal(0, 1));

  /** Of a Gumbel law with the mean 1500 and the sd 350. */
  private static final double GUMBEL_SCALE = 350 * sqrt(6) / PI;

  static final List<ReliabilityCase> ALL =
      List.of(
          new ReliabilityCase("branches", 60, STANDARD, ReliabilityCase::branches, "any", 2.223e-3),
          new ReliabilityCase(
              "oscillator",
              25,
              List.of(
                  normal(1, 0.05),
                  normal(1, 0.1),
                  normal(0.1, 0.01),
                  normal(0.5, 0.05),
                  normal(1, 0.2),
                  normal(1, 0.2)),
              ReliabilityCase::oscillator,
              "any",
              2.86e-2),
          new ReliabilityCase(
              "shaft",
              30,
              List.of(
                  "range = [70, 80]",
                  normal(39, 0.1),
                  "distribution { type = gumbel, location = %s, scale = %s }"
                      .formatted(1500 - 0.5772156649 * GUMBEL_SCALE, GUMBEL_SCALE),
                  normal(400, 0.1),
                  normal(250_000, 35_000)),
              x ->
                  new double[] {
                    x[0] - 32 * Math.hypot(x[2] * x[3] / 4, x[4]) / (PI * Math.pow(x[1], 3))
                  },
              "any",
              7.73e-4),
          new ReliabilityCase(
              "corner",
              40,
              STANDARD,
              x -> new double[] {x[0] * x[0] - 8 * x[1] + 16, x[1] - 16 * x[0] + 32},
              "all",
              4.149e-5),
          new ReliabilityCase(
              "product",
              20,
              List.of(normal(78_064, 11_710), normal(0.0104, 0.00156)),
              x -> new double[] {x[0] * x[1] - 146.14},
              "any",
              1.454e-7));

  private static String normal(double mean, double sd) {
    return "distribution { type = normal, mean = %s, sd = %s }".formatted(mean, sd);
  }

  private static double[] branches(double[] x) {
    double curved = 3 + 0.1 * Math.pow(x[0] - x[1], 2);
    double along = (x[0] + x[1]) / sqrt(2);
    double across = x[0] - x[1];
    return new double[] {
      curved - along, curved + along, 7 / sqrt(2) - across, 7 / sqrt(2) + across
    };
  }

  private static double[] oscillator(double[] x) {
    double square = (x[1] + x[2]) / x[0];
    return new double[] {
      3 * x[3] - Math.abs(2 * x[4] * Math.sin(sqrt(square) * x[5] / 2) / (x[0] * square))
    };
  }

  int outputs() {
    double[] ones = new double[laws.size()];
    Arrays.fill(ones, 1);
    return margins.apply(ones).length;
  }

  /** The system's own margin: the least of them, or the greatest. */
  double margin(double[] x) {
    DoubleSummaryStatistics all = Arrays.stream(margins.apply(x)).summaryStatistics();
    return combine.equals("any") ? all.getMin() : all.getMax();
  }

  /** For a simulator that gives only that. */
  ReliabilityCase merged() {
    return new ReliabilityCase(
        name + ", merged", runs, laws, x -> new double[] {margin(x)}, "any", probability);
  }

  Study study(String... keys) {
    return StudyFile.inProcess(
        """
        name = problem, budget.runs = %d, simulator.slots = 4
        inputs = %s
        outputs = %s
        goal { type = reliability, failure = %s, combine = %s }
        """
            .formatted(
                runs,
                IntStream.range(0, laws.size())
                    .mapToObj(k -> "{ name = x%d, %s }".formatted(k, laws.get(k)))
                    .toList(),
                IntStream.range(0, outputs()).mapToObj("{ name = y%d }"::formatted).toList(),
                IntStream.range(0, outputs())
                    .mapToObj("{ output = y%d, below = 0 }"::formatted)
                    .toList(),
                combine),
        List.of(keys));
  }
}
