package dev.sonde.benchmarks;

import dev.sonde.config.data.RunTable;
import dev.sonde.config.reader.StudyFile;
import dev.sonde.config.study.Study;
import dev.sonde.config.table.Table;
import dev.sonde.engine.ComputeThreads;
import dev.sonde.engine.analysis.Analysis;
import dev.sonde.engine.study.CampaignPlans;
import dev.sonde.goals.calibrate.CalibrationGoal;
import dev.sonde.goals.calibrate.posterior.CalibrationAnswer;
import dev.sonde.goals.calibrate.report.CalibrationSummary;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.linalg.Vectors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Calibrates a hydrocode from its 1,000 runs alone. Twenty runs are taken out of the fit together;
 * each in turn, with noise added, is then a pretended measurement whose true inputs are known.
 */
final class FlyerPlateBenchmark {
  private static final int PRETENDED = 20;
  private static final int STRIDE = 1000 / PRETENDED;

  /** The source takes each measurement's variance to be this share of its value. */
  private static final double VARIANCE_SHARE = 0.01;

  private FlyerPlateBenchmark() {}

  static void run() throws IOException {
    Path data = ReferenceData.path("data/flyer-plate");
    Table runs = Table.read(data.resolve("runs.csv"));
    Table measured = Table.read(data.resolve("observations.csv"));
    List<String> outputs = measured.columns();
    List<String> inputs =
        runs.columns().stream().filter(column -> !outputs.contains(column)).toList();
    double[] sds =
        outputs.stream()
            .mapToDouble(name -> Math.sqrt(VARIANCE_SHARE * measured.numbers(name)[0]))
            .toArray();
    try (ScratchFolder scratch = ScratchFolder.create();
        ComputeThreads threads = new ComputeThreads()) {
      Path table = scratch.path().resolve("measured.csv");
      Files.copy(data.resolve("observations.csv"), table);
      Path file =
          Files.writeString(
              scratch.path().resolve("study.conf"), study(runs, inputs, outputs, sds));
      Study real = StudyFile.read(file, List.of());
      double[][] points =
          RunTable.points(runs, real.space()).stream()
              .map(real.space()::toUnit)
              .toArray(double[][]::new);
      IntFunction<double[]> results =
          row -> outputs.stream().mapToDouble(name -> runs.numbers(name)[row]).toArray();
      RunResults kept =
          new RunResults(
              IntStream.range(0, points.length)
                  .filter(row -> !isPretended(row))
                  .mapToObj(row -> new RunResults.Result(row + 1, points[row], results.apply(row)))
                  .toList());
      Snapshot snapshot =
          Analysis.restore(CampaignPlans.of(real), kept, Optional.empty(), threads)
              .refitted(threads)
              .snapshot();

      int inside = 0;
      int converged = 0;
      for (int row :
          IntStream.range(0, points.length).filter(FlyerPlateBenchmark::isPretended).toArray()) {
        double[] noises = Vectors.normal(sds.length, new Seed(row).rng());
        double[] exact = results.apply(row);
        Files.write(
            table,
            List.of(
                String.join(",", outputs),
                IntStream.range(0, sds.length)
                    .mapToObj(j -> "" + (exact[j] + sds[j] * noises[j]))
                    .collect(Collectors.joining(","))));
        CalibrationAnswer answer = answer(StudyFile.read(file, List.of()), snapshot, threads);
        inside += inside(points[row], answer.positions());
        converged += answer.converged() ? 1 : 0;
      }
      System.out.printf(
          "90%% intervals hold %d of %d true inputs; %d of the answers converged%n",
          inside, PRETENDED * inputs.size(), converged);
      CalibrationGoal goal = (CalibrationGoal) real.goal();
      System.out.println(
          new CalibrationSummary(
                  goal.problem(),
                  goal.effectiveDraws(),
                  answer(real, snapshot, threads),
                  List.of(),
                  false)
              .text());
    }
  }

  /** Spread over the table, since its first rows all lie well inside the ranges. */
  private static boolean isPretended(int row) {
    return row % STRIDE == STRIDE / 2;
  }

  private static CalibrationAnswer answer(Study study, Snapshot snapshot, Parallel parallel) {
    return (CalibrationAnswer)
        ((CalibrationGoal) study.goal()).finish(snapshot, Optional.empty(), new Seed(1), parallel);
  }

  private static int inside(double[] truth, double[][] draws) {
    return (int)
        IntStream.range(0, truth.length)
            .mapToDouble(
                k ->
                    Arrays.stream(draws).filter(draw -> draw[k] < truth[k]).count()
                        / (double) draws.length)
            .filter(rank -> rank >= 0.05 && rank <= 0.95)
            .count();
  }

  private static String study(Table runs, List<String> inputs, List<String> outputs, double[] sds) {
    return """
        name = plate
        inputs = [%s]
        outputs = [%s]
        emulator.structure = smooth
        budget.runs = 0
        goal { type = calibrate, parameters = %s, observations = measured.csv, noise { %s }, effective-draws = 400 }
        """
        .formatted(
            inputs.stream()
                .map(
                    name ->
                        "{ name = %s, range = [%s, %s] }"
                            .formatted(
                                name,
                                Arrays.stream(runs.numbers(name)).min().orElseThrow(),
                                Arrays.stream(runs.numbers(name)).max().orElseThrow()))
                .collect(Collectors.joining(", ")),
            outputs.stream().map("{ name = %s }"::formatted).collect(Collectors.joining(", ")),
            inputs,
            IntStream.range(0, sds.length)
                .mapToObj(j -> outputs.get(j) + " = " + sds[j])
                .collect(Collectors.joining(", ")));
  }
}
