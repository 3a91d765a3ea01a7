package dev.sonde.benchmarks;

import dev.sonde.config.reader.StudyFile;
import dev.sonde.config.study.Study;
import dev.sonde.config.table.Table;
import dev.sonde.engine.analysis.Analysis;
import dev.sonde.engine.study.CampaignPlans;
import dev.sonde.goals.invert.posterior.InversionAnswer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.space.LatinHypercube;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * A reference inversion, whose exact posterior is known.
 *
 * @param keys of its study file, but for the goal's table and the budget
 */
record InversionCase(String name, String keys, UnaryOperator<Map<String, Double>> simulator) {
  static final InversionCase TOY =
      new InversionCase(
          "toy",
          """
          inputs = [{ name = x1, range = [0, 1] }, { name = x2, range = [0, 1] }]
          outputs = [{ name = y }]
          goal {
            noise.y = 0.00316227766, effective-draws = 1000
            prior = [{ input = x1, mean = 0, sd = 0.18 }, { input = x2, mean = 0, sd = 0.4 }]
          }
          """,
          in -> Map.of("y", TestFunction.currin(new double[] {get(in, "x1"), get(in, "x2")}, 3)));

  static final InversionCase RIVER =
      new InversionCase(
          "river",
          """
          inputs = [
            { name = strickler, range = [10, 60] }, { name = bed, range = [45, 54.5] }, { name = flow, range = [300, 3500] }
          ]
          outputs = [{ name = level }, { name = velocity }]
          goal {
            noise { level = 0.02, velocity = 0.02 }, effective-draws = 4000
            prior = [{ input = strickler, mean = 35, sd = 7.5 }, { input = bed, mean = 49, sd = 1.5 }]
          }
          """,
          in -> {
            double slope = (55 - get(in, "bed")) / 5000;
            double depth =
                Math.pow(get(in, "flow") / (get(in, "strickler") * 300 * Math.sqrt(slope)), 0.6);
            return Map.of(
                "level", get(in, "bed") + depth, "velocity", get(in, "flow") / (300 * depth));
          });

  private static double get(Map<String, Double> inputs, String name) {
    return inputs.getOrDefault(name, Double.NaN);
  }

  Study study(List<String> overrides) {
    try (ScratchFolder scratch = ScratchFolder.create()) {
      String rest =
          """
          name = case, simulator.command = "true", budget.runs = 1
          goal { type = invert, observations = "%s" }
          """
              .formatted(ReferenceData.path("reference/inversion/" + name + "-observations.csv"));
      return StudyFile.read(
          Files.writeString(scratch.path().resolve("study.conf"), keys + rest), overrides);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The default fit to the runs of a maximin Latin hypercube. */
  Snapshot onHypercube(Study study, int runs, Parallel parallel) {
    double[][] points =
        LatinHypercube.maximin(runs, study.space().dimension(), new Seed(study.seed()).rng());
    List<RunResults.Result> results = new ArrayList<>();
    for (double[] point : points) {
      Map<String, Double> outputs = simulator.apply(study.space().fromUnit(point));
      results.add(
          new RunResults.Result(
              results.size() + 1,
              point,
              study.outputNames().stream().mapToDouble(name -> get(outputs, name)).toArray()));
    }
    return Analysis.restore(
            CampaignPlans.of(study), new RunResults(results), Optional.empty(), parallel)
        .refitted(parallel)
        .snapshot();
  }

  /** Wasserstein-1 to the exact posterior, in its standard deviations, over the means and sds. */
  double distance(InversionAnswer answer) {
    Table exact = Table.read(ReferenceData.path("reference/inversion/" + name + "-posterior.csv"));
    double sum = 0;
    for (int k = 0; k < 4; k++) {
      int parameter = k;
      double[] percentiles = exact.numbers(answer.parameters().get(k).name());
      double[] draws =
          Arrays.stream(answer.draws())
              .flatMap(Arrays::stream)
              .mapToDouble(draw -> draw[parameter])
              .sorted()
              .toArray();
      double gap = 0;
      for (int p = 1; p <= percentiles.length; p++) {
        gap += Math.abs(draws[p * draws.length / 100] - percentiles[p - 1]) / percentiles.length;
      }
      // The percentiles leave out the far tails, and so give a standard deviation 4% too small.
      sum += gap / (SampleStatistics.sd(percentiles) / 0.96);
    }
    return sum / 4;
  }
}
