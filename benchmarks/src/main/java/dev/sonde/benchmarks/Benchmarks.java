package dev.sonde.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/** Runs the benchmarks that are named, or all of them. */
public final class Benchmarks {
  private interface Benchmark {
    void run() throws Exception;
  }

  private Benchmarks() {}

  public static void main(String[] arguments) throws Exception {
    Locale.setDefault(Locale.ROOT);
    Map<String, Benchmark> all = new LinkedHashMap<>();
    all.put("speed-500", SpeedBenchmark::few);
    all.put("speed-2000", SpeedBenchmark::many);
    all.put("algebra", AlgebraBenchmark::run);
    all.put("portable", Benchmarks::portable);
    all.put("commands", CommandsBenchmark::run);
    all.put("predict", PredictionBenchmark::run);
    all.put("many-runs", ManyRunsBenchmark::run);
    all.put("many-targets", ManyTargetsBenchmark::run);
    all.put("slots", SlotsBenchmark::run);
    all.put("tells", TellsBenchmark::run);
    all.put("design", DesignBenchmark::run);
    all.put("peers", PeersBenchmark::smooth);
    all.put("rough", PeersBenchmark::rough);
    all.put("categories", PeersBenchmark::categories);
    all.put("fidelity", FidelityBenchmark::run);
    all.put("spectrum", PeersBenchmark::spectrum);
    all.put("suite-coverage", SuiteBenchmark::coverage);
    all.put("suite-structure", SuiteBenchmark::structure);
    all.put("aims-paper", AimsPaperBenchmark::run);
    all.put("update", UpdateBenchmark::run);
    all.put("invert-river", InversionBenchmark::river);
    all.put("invert-toy", InversionBenchmark::toy);
    all.put("calibrate", CalibrationBenchmark::run);
    all.put("flyer-plate", FlyerPlateBenchmark::run);
    all.put("optimise", OptimisationBenchmark::gaps);
    all.put("optimise-live", OptimisationBenchmark::live);
    all.put("optimise-cost", OptimisationBenchmark::cost);
    all.put("reliability", ReliabilityBenchmark::run);
    all.put("reliability-merged", ReliabilityBenchmark::merged);
    all.put("gibbs", GibbsBenchmark::run);
    all.put("search", SearchBenchmark::run);
    all.put("basin", BasinBenchmark::run);
    all.put("basin-others", BasinBenchmark::others);
    all.put("forest", ForestBenchmark::run);
    all.put("saltelli", SaltelliBenchmark::run);
    all.put("cells", CellsBenchmark::run);
    all.put("epidemic", EpidemicBenchmark::run);
    all.put("climate", ClimateBenchmark::run);
    all.put("cluster", ClusterBenchmark::run);
    all.put("cluster-large", ClusterBenchmark::large);
    all.put("cluster-goals", ClusterBenchmark::goals);
    all.put("soak", Soak::run);
    all.put("dashboard", DashboardBenchmark::run);
    List<String> names = arguments.length == 0 ? List.copyOf(all.keySet()) : List.of(arguments);
    if (!all.keySet().containsAll(names)) {
      System.err.println("The benchmarks are: " + String.join(", ", all.keySet()));
      System.exit(2);
    }
    for (String name : names) {
      System.out.println("== " + name);
      Objects.requireNonNull(all.get(name)).run();
    }
  }

  /** In a JVM of its own, since each picks its path once. */
  private static void portable() throws IOException, InterruptedException {
    Process java =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-Dsonde.portable=true",
                "-cp",
                System.getProperty("java.class.path"),
                Benchmarks.class.getName(),
                "speed-500",
                "algebra")
            .inheritIO()
            .start();
    if (java.waitFor() != 0) {
      throw new IOException("The portable path's benchmarks failed.");
    }
  }
}
