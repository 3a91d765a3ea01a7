package dev.sonde.benchmarks;

import static dev.sonde.benchmarks.TestFunction.between;

import dev.sonde.config.reader.StudyFile;
import dev.sonde.config.study.Study;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.space.Points;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A cheap model with measurements that were drawn from it, whose exact posterior can be sampled.
 * Its parameters are uniform on the unit cube.
 *
 * @param model the measured values, as a function of the parameters and of one condition on [0, 1]
 * @param conditions none for a series, which is a field
 * @param noise its standard deviation
 * @param split the value of the first parameter between two modes; 0 if there is one
 */
record CalibrationCase(
    String name,
    double[] truth,
    BiFunction<double[], Double, double[]> model,
    double[] conditions,
    double noise,
    boolean noiseIsKnown,
    double split) {
  static final List<CalibrationCase> ALL =
      List.of(
          new CalibrationCase(
              "series",
              new double[] {0.55, 0.4, 0.6, 0.35, 0.5},
              (u, none) -> compartments(u),
              new double[0],
              0.05,
              true,
              0),
          new CalibrationCase(
              "conditions",
              new double[] {0.6, 0.35, 0.45},
              (u, c) -> new double[] {rating(u, c)},
              IntStream.range(0, 12).mapToDouble(i -> (i + 0.5) / 12).toArray(),
              0.04,
              false,
              0),
          new CalibrationCase(
              "two modes",
              new double[] {0.7, 0.45, 0.55, 0.4},
              (u, none) -> plume(u),
              new double[0],
              0.02,
              true,
              0.45));

  /**
   * A drug's level in the blood, at 24 times: absorption, clearance, exchange with the tissue in
   * both directions, and the volume.
   */
  private static double[] compartments(double[] u) {
    double absorption = between(u[0], 0.8, 2.5);
    double clearance = between(u[1], 0.1, 0.4);
    double out = between(u[2], 0.1, 0.6);
    double back = between(u[3], 0.1, 0.5);
    double gut = 10;
    double blood = 0;
    double tissue = 0;
    double[] levels = new double[24];
    double step = 0.02;
    for (int i = 0; i < levels.length; i++) {
      for (int s = 0; s < 25; s++) {
        double absorbed = step * absorption * gut;
        double exchanged = step * (out * blood - back * tissue);
        gut -= absorbed;
        blood += absorbed - exchanged - step * clearance * blood;
        tissue += exchanged;
      }
      levels[i] = blood / between(u[4], 0.8, 1.3);
    }
    return levels;
  }

  /** A river's level against its flow: a datum, a coefficient and an exponent. */
  private static double rating(double[] u, double condition) {
    return between(u[0], -0.5, 0.5)
        + between(u[1], 1, 2.5) * Math.pow(between(condition, 0.1, 3), between(u[2], 0.4, 0.8));
  }

  /**
   * A plume along a line of 16 sensors. Its source may be on either side of that line, which only
   * the wind's slight slant tells.
   */
  private static double[] plume(double[] u) {
    double across = 2 * (u[0] - 0.45);
    return IntStream.range(0, 16)
        .mapToDouble(i -> i / 15.0)
        .map(
            x ->
                between(u[1], 1, 2)
                        * Math.exp(
                            -(Math.pow(x - between(u[2], 0.3, 0.7), 2)
                                    + Math.pow(across - 0.025 * x, 2) / 2)
                                / (2 * Math.pow(between(u[3], 0.3, 0.45), 2)))
                    + 0.6 * across * across)
        .toArray();
  }

  boolean isSeries() {
    return conditions.length == 0;
  }

  double[] predicted(double[] parameters) {
    return isSeries()
        ? model.apply(parameters, 0.0)
        : Arrays.stream(conditions).map(c -> model.apply(parameters, c)[0]).toArray();
  }

  double[] measured() {
    double[] exact = predicted(truth);
    return Vectors.plus(exact, noise, Vectors.normal(exact.length, new Seed(0).branch(name).rng()));
  }

  /** Of the parameters. Unknown noise has a log-uniform prior, and is integrated out. */
  ToDoubleFunction<double[]> logPosterior() {
    double[] measured = measured();
    return parameters -> {
      double squares = Points.squaredDistance(measured, predicted(parameters));
      return noiseIsKnown
          ? -squares / (2 * noise * noise)
          : -measured.length * Math.log(squares) / 2;
    };
  }

  /**
   * By plain Metropolis on the model itself, with chains that swap between temperatures. It shares
   * no code with sonde's sampler.
   */
  double[][] exactPosterior() {
    ToDoubleFunction<double[]> density = logPosterior();
    UniformRandomProvider rng = new Seed(0).rng();
    double[][] states = Stream.generate(truth::clone).limit(8).toArray(double[][]::new);
    double[] values = Arrays.stream(states).mapToDouble(density).toArray();
    List<double[]> draws = new ArrayList<>();
    for (int sweep = 0; sweep < 600_000; sweep++) {
      for (int t = 0; t < states.length; t++) {
        double[] next =
            Vectors.plus(
                states[t],
                Math.pow(10, rng.nextDouble(-2.3, -0.5)),
                Vectors.normal(truth.length, rng));
        double value = Points.inCube(next) ? density.applyAsDouble(next) : Double.NEGATIVE_INFINITY;
        if (Math.log(rng.nextDouble()) < Math.pow(0.4, t) * (value - values[t])) {
          states[t] = next;
          values[t] = value;
        }
      }
      int t = rng.nextInt(states.length - 1);
      if (Math.log(rng.nextDouble()) < 0.6 * Math.pow(0.4, t) * (values[t + 1] - values[t])) {
        Collections.swap(Arrays.asList(states), t, t + 1);
        double kept = values[t];
        values[t] = values[t + 1];
        values[t + 1] = kept;
      }
      if (sweep % 20 == 0) {
        draws.add(states[0]);
      }
    }
    return draws.toArray(double[][]::new);
  }

  /** Writes its measurements into the folder, and reads the study that calibrates on them. */
  Study study(Path folder, String... overrides) throws IOException {
    double[] measured = measured();
    Path file = folder.resolve("measured.csv");
    Files.write(
        file,
        isSeries()
            ? Arrays.stream(measured).mapToObj(Double::toString).toList()
            : Stream.concat(
                    Stream.of("c,y"),
                    IntStream.range(0, measured.length)
                        .mapToObj(i -> conditions[i] + "," + measured[i]))
                .toList());
    List<String> names = IntStream.range(0, truth.length).mapToObj(k -> "p" + k).toList();
    return StudyFile.read(
        Files.writeString(
            folder.resolve("study.conf"),
            """
            name = case
            inputs = [%s]
            outputs = [{ name = y%s }]
            simulator { command = "true", slots = 4 }
            budget.runs = %d
            goal { type = calibrate, parameters = %s, %s = measured.csv, noise.y = %s }
            """
                .formatted(
                    Stream.concat(names.stream(), isSeries() ? Stream.empty() : Stream.of("c"))
                        .map("{ name = %s, range = [0, 1] }"::formatted)
                        .collect(Collectors.joining(", ")),
                    isSeries() ? ", field = true, file = y.txt" : "",
                    12 * truth.length,
                    names,
                    isSeries() ? "fields.y" : "observations",
                    noiseIsKnown ? noise : "unknown")),
        List.of(overrides));
  }

  /** One run. */
  double[] at(Map<String, Double> inputs) {
    return model.apply(
        IntStream.range(0, truth.length)
            .mapToDouble(k -> inputs.getOrDefault("p" + k, Double.NaN))
            .toArray(),
        inputs.getOrDefault("c", 0.0));
  }
}
