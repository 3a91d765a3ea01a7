package dev.sonde.benchmarks;

import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.TrainingSet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** The little statistics that benchmarks share. */
final class SampleStatistics {
  private SampleStatistics() {}

  static double median(double[] values) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  /** Log-normal, with median 1 and σ = 1. */
  static double runTime(Seed seed, int run) {
    return Math.exp(
        ZigguratSampler.NormalizedGaussian.of(seed.branch("duration").branch(run).rng()).sample());
  }

  static double sd(double[] values) {
    double mean = Arrays.stream(values).average().orElseThrow();
    return Math.sqrt(
        Arrays.stream(values).map(x -> (x - mean) * (x - mean)).average().orElseThrow());
  }

  /** As lines of CSV, with the output last. */
  static List<String> rows(TrainingSet runs) {
    return IntStream.range(0, runs.size())
        .mapToObj(
            i ->
                DoubleStream.concat(
                        Arrays.stream(runs.points()[i]), DoubleStream.of(runs.values()[i]))
                    .mapToObj(Double::toString)
                    .collect(Collectors.joining(",")))
        .toList();
  }

  /** As a table with the columns x1, x2, … and y. */
  static void write(Path file, TrainingSet runs) throws IOException {
    String header =
        IntStream.rangeClosed(1, runs.dimension())
                .mapToObj(k -> "x" + k + ",")
                .collect(Collectors.joining())
            + "y";
    Files.write(file, Stream.concat(Stream.of(header), rows(runs).stream()).toList());
  }
}
