package dev.sonde.benchmarks;

import dev.sonde.actors.Threads;
import dev.sonde.app.terminal.Figures;
import dev.sonde.model.design.LatinHypercube;
import dev.sonde.model.emulation.Accuracy;
import dev.sonde.model.inference.EmulatorSettings;
import dev.sonde.model.inference.EmulatorSettings.Inference;
import dev.sonde.model.inference.EmulatorSettings.TrendKind;
import dev.sonde.model.inference.Fitting;
import dev.sonde.model.inference.Prior;
import dev.sonde.model.kriging.Kernels;
import dev.sonde.model.sampling.Seed;

/**
 * The three cases of Garbuno-Inigo, DiazDelaO and Zuev (2016), with their settings: Gaussian
 * kernel, linear trend, reference prior, and their numbers of particles. The two functions get a
 * Latin hypercube of sonde's own, so only the Nilson–Kuusk figures compare with theirs.
 */
final class AimsPaperBenchmark {
  private AimsPaperBenchmark() {}

  static void run() {
    System.out.println("Test RMSE (share inside 95% intervals)");
    System.out.println("case           map              aims-opt         aims");
    compare(
        "Branin",
        onHypercube(new TestFunction("", 2, u -> TestFunction.branin(u) + 5 * u[0]), 18),
        2000);
    compare(
        "2D model", onHypercube(new TestFunction("", 2, u -> TestFunction.currin(u, 2)), 20), 2000);
    compare("Nilson-Kuusk", Shared.split("data/nilson-kuusk"), 5000);
  }

  private static Shared.Split onHypercube(TestFunction function, int runs) {
    return new Shared.Split(
        function.at(LatinHypercube.maximin(runs, 2, new Seed(1).rng())), function.testSet());
  }

  private static void compare(String name, Shared.Split data, int particles) {
    System.out.printf("%-14s", name);
    try (Threads threads = new Threads()) {
      for (Inference inference :
          new Inference[] {Inference.MAP, Inference.AIMS_OPT, Inference.AIMS}) {
        EmulatorSettings settings =
            EmulatorSettings.AUTO
                .withForm(Kernels.GAUSSIAN, TrendKind.LINEAR)
                .withInference(inference, Prior.REFERENCE)
                .withParticles(particles);
        var emulator =
            Fitting.of(settings, new Seed(1), data.train())
                .settle(threads)
                .result(threads)
                .emulator();
        Accuracy accuracy =
            Accuracy.of(emulator.predict(data.test().points()), data.test().values());
        System.out.printf(
            " %-16s",
            Figures.rounded(accuracy.rmse(), 3)
                + " ("
                + Figures.percent(accuracy.coverage())
                + ")");
      }
    }
    System.out.println();
  }
}
