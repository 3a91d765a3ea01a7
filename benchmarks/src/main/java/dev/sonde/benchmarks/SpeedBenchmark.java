package dev.sonde.benchmarks;

import dev.sonde.engine.ComputeThreads;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.Accuracy;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.EmulatorFit;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.fitting.EmulatorSettings;
import dev.sonde.model.fitting.EmulatorSettings.Inference;
import dev.sonde.model.fitting.EmulatorSettings.TrendKind;
import dev.sonde.model.fitting.PriorKind;
import dev.sonde.model.fitting.StructureSettings;
import dev.sonde.model.gp.kernel.Kernels;
import dev.sonde.model.linalg.NumericBackend;
import dev.sonde.model.structure.EmulatorFitting;
import java.io.IOException;
import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Fits and predictions on the borehole function, beside scikit-learn and OpenTURNS. Every side may
 * use all cores.
 */
final class SpeedBenchmark {
  private static final TestFunction FUNCTION = TestFunction.BOREHOLE;
  private static final int SITES = 20_000;

  /** For each of a fit, as in {@code peers.py}. */
  private static final int PREDICTION_REPEATS = 3;

  /** The peers' own model. */
  private static final EmulatorSettings PLAIN =
      EmulatorSettings.AUTO
          .withForm(Kernels.MATERN52, TrendKind.CONSTANT)
          .withInference(Inference.MAP, PriorKind.LOGNORMAL);

  private SpeedBenchmark() {}

  static TrainingSet runs(int count) {
    UniformRandomProvider rng = new Seed(count).rng();
    return FUNCTION.at(
        Stream.generate(() -> rng.doubles(FUNCTION.dimension()).toArray())
            .limit(count)
            .toArray(double[][]::new));
  }

  static void few() throws IOException, InterruptedException {
    try (ComputeThreads threads = new ComputeThreads()) {
      compare(500, runs(SITES), 3, threads);
    }
  }

  static void many() throws IOException, InterruptedException {
    try (ComputeThreads threads = new ComputeThreads()) {
      compare(2000, runs(2001), 1, threads);
    }
  }

  private static void compare(int size, TrainingSet test, int repeats, ComputeThreads threads)
      throws IOException, InterruptedException {
    TrainingSet train = runs(size);
    PeerMeasurement first =
        PeerMeasurement.run("scikit-learn", train, test, repeats, Duration.ofHours(1))
            .orElseThrow();
    // A peer that is slower than the other sets no bar, and may take an hour.
    Duration patience =
        Duration.ofSeconds(
            20 + (long) (repeats * (first.fit() + PREDICTION_REPEATS * first.predict())));
    List<PeerMeasurement> peers =
        Stream.concat(
                Stream.of(first),
                PeerMeasurement.run("OpenTURNS", train, test, 1, patience).stream())
            .toList();
    System.out.printf(
        "%d runs, %d test points; %s%n", size, test.size(), NumericBackend.describe());
    peers.forEach(
        peer ->
            System.out.printf(
                "  %-24s fit %.3g s, RMSE %.3g, predictions %.3g s%n",
                peer.name(), peer.fit(), peer.rmse(), peer.predict()));
    if (peers.size() == 1) {
      System.out.printf(
          "  OpenTURNS                had not ended after %d s%n", patience.toSeconds());
    }
    PeerMeasurement fastest =
        peers.stream().min(Comparator.comparingDouble(PeerMeasurement::fit)).orElseThrow();
    double predicting = peers.stream().mapToDouble(PeerMeasurement::predict).min().orElseThrow();

    Map<String, EmulatorSettings> fits = new LinkedHashMap<>();
    fits.put("matern52, map, one form", PLAIN);
    fits.put(
        "matern52, map",
        new EmulatorSettings(
            PLAIN.kernel(),
            Optional.empty(),
            Optional.empty(),
            true,
            PLAIN.inference(),
            Optional.empty(),
            Optional.empty(),
            Optional.empty(),
            Optional.empty(),
            Optional.empty(),
            StructureSettings.AUTO));
    fits.put("the default", EmulatorSettings.AUTO);
    fits.forEach(
        (label, settings) -> {
          Stopwatch<EmulatorFit> fit =
              Stopwatch.of(
                  repeats,
                  () ->
                      EmulatorFitting.of(settings, new Seed(1), train)
                          .settle(threads)
                          .result(threads));
          Emulator emulator = fit.result().emulator().pruned();
          Stopwatch<Double> predictions =
              Stopwatch.of(
                  PREDICTION_REPEATS * repeats,
                  () ->
                      emulator.predict(test.points(), threads).stream()
                          .mapToDouble(one -> one.mean() + one.sd())
                          .sum());
          System.out.printf(
              "  %-24s fit %.3g s (%.2f times as fast), RMSE %.3g, predictions %.3g s (%.2f times as fast)%n",
              label,
              fit.seconds(),
              fastest.fit() / fit.seconds(),
              Accuracy.rmse(emulator.predict(test.points(), threads), test.values()),
              predictions.seconds(),
              predicting / predictions.seconds());
        });
  }
}
