package dev.sonde.benchmarks;

import dev.sonde.config.study.Study;
import dev.sonde.config.text.TextFormat;
import dev.sonde.engine.CampaignPlan;
import dev.sonde.engine.study.CampaignPlans;
import dev.sonde.goals.calibrate.posterior.CalibrationAnswer;
import dev.sonde.model.emulator.OutputScale;
import dev.sonde.model.emulator.OutputTransform;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.mcmc.DrawSummary;
import dev.sonde.store.SavedAnswer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The distance from the exact posterior after 12 runs for each parameter: live on 4 slots, from a
 * Latin hypercube, and by emcee.
 */
final class CalibrationBenchmark {
  private static final int SEEDS = 10;
  private static final int EMCEE_SEEDS = 5;

  /** Enough that sampling adds only about 0.02 to a distance. */
  private static final String DRAWS = "goal.effective-draws=3000";

  private CalibrationBenchmark() {}

  static void run() throws IOException, InterruptedException {
    System.out.println("Medians of " + SEEDS + " seeds");
    System.out.println(
        "model       runs  distance  hypercube  ratio  correlations  mode's weight  shift  emcee's runs");
    for (CalibrationCase model : CalibrationCase.ALL) {
      double[][] exact = model.exactPosterior();
      List<Figures> live =
          IntStream.rangeClosed(1, SEEDS)
              .parallel()
              .mapToObj(seed -> calibrate(model, exact, seed, false))
              .toList();
      List<Figures> plain =
          IntStream.rangeClosed(1, SEEDS)
              .parallel()
              .mapToObj(seed -> calibrate(model, exact, seed, true))
              .toList();
      double distance = median(live, Figures::distance);
      System.out.printf(
          "%-11s %-5d %-9.3f %-10.3f %-6.2f %-13.3f %-14.3f %-6.3f %s%n",
          model.name(),
          12 * model.truth().length,
          distance,
          median(plain, Figures::distance),
          distance / median(plain, Figures::distance),
          median(live, Figures::correlations),
          median(live, Figures::weight),
          median(live, Figures::shift),
          emcee(model, exact, distance));
    }
  }

  /**
   * The errors of a posterior: the mean of its parameters' distances, the worst correlation's, and
   * that of the weight of a mode.
   */
  private record Figures(double distance, double correlations, double weight, double shift) {}

  private static double median(List<Figures> all, ToDoubleFunction<Figures> figure) {
    return SampleStatistics.median(all.stream().mapToDouble(figure).toArray());
  }

  private static Figures calibrate(
      CalibrationCase model, double[][] exact, int seed, boolean hypercube) {
    try (ScratchFolder scratch = ScratchFolder.create()) {
      int runs = 12 * model.truth().length;
      Study study =
          hypercube
              ? model.study(
                  scratch.path(),
                  "seed=" + seed,
                  DRAWS,
                  "budget.initial=" + runs,
                  "goal.batch=" + runs)
              : model.study(scratch.path(), "seed=" + seed, DRAWS);
      CampaignPlan plan = CampaignPlans.of(study);
      CalibrationAnswer answer =
          VirtualCluster.run(
              plan,
              inputs -> model.isSeries() ? Map.of() : Map.of("y", model.at(inputs)[0]),
              inputs -> model.isSeries() ? Map.of("y", model.at(inputs)) : Map.of(),
              (folder, journal) ->
                  SavedAnswer.read(folder, plan.answerKey(), CalibrationAnswer.class)
                      .orElseThrow());
      double[][] draws = answer.positions();
      double correlations = 0;
      for (int b = 0; b < model.truth().length; b++) {
        for (int a = 0; a < b; a++) {
          correlations =
              Math.max(correlations, Math.abs(correlation(draws, a, b) - correlation(exact, a, b)));
        }
      }
      return new Figures(
          distance(draws, exact),
          correlations,
          Math.abs(below(draws, model.split()) - below(exact, model.split())),
          answer.shift());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Wasserstein-1, in the exact posterior's standard deviations, averaged over the parameters. */
  private static double distance(double[][] draws, double[][] exact) {
    return IntStream.range(0, exact[0].length)
        .mapToDouble(
            k -> {
              double[] own = Arrays.stream(column(draws, k)).sorted().toArray();
              double[] right = Arrays.stream(column(exact, k)).sorted().toArray();
              return IntStream.range(1, 100)
                      .mapToDouble(
                          p -> Math.abs(own[p * own.length / 100] - right[p * right.length / 100]))
                      .average()
                      .orElseThrow()
                  / DrawSummary.of("", right).sd();
            })
        .average()
        .orElseThrow();
  }

  private static double[] column(double[][] draws, int k) {
    return Arrays.stream(draws).mapToDouble(draw -> draw[k]).toArray();
  }

  private static double correlation(double[][] draws, int a, int b) {
    return Vectors.dot(scores(column(draws, a)), scores(column(draws, b))) / draws.length;
  }

  private static double[] scores(double[] values) {
    return OutputScale.of(OutputTransform.NONE, values).toLatent(values);
  }

  private static double below(double[][] draws, double split) {
    return Arrays.stream(draws).filter(draw -> draw[0] < split).count() / (double) draws.length;
  }

  /**
   * The median of the model runs after which the later half of emcee's chain is as near, to within
   * a factor of √2.
   */
  private static String emcee(CalibrationCase model, double[][] exact, double distance)
      throws IOException, InterruptedException {
    double[] needed = new double[EMCEE_SEEDS];
    for (int seed = 0; seed < needed.length; seed++) {
      Optional<double[][]> chain =
          CondaPeers.emcee(model.logPosterior(), model.truth().length, 200_000, seed);
      if (chain.isEmpty()) {
        return "-";
      }
      double[][] all = chain.get();
      needed[seed] =
          IntStream.iterate(500, runs -> runs <= all.length, runs -> (int) (runs * Math.sqrt(2)))
              .filter(runs -> distance(Arrays.copyOfRange(all, runs / 2, runs), exact) <= distance)
              .mapToDouble(runs -> runs)
              .findFirst()
              .orElse(Double.POSITIVE_INFINITY);
    }
    double median = SampleStatistics.median(needed);
    return Double.isFinite(median) ? TextFormat.rounded(median, 2) : "over 200,000";
  }
}
