package dev.sonde.benchmarks;

import dev.sonde.config.reader.StudyFile;
import dev.sonde.config.study.Study;
import dev.sonde.engine.CampaignPlan;
import dev.sonde.engine.analysis.Analysis;
import dev.sonde.engine.study.CampaignPlans;
import dev.sonde.engine.study.StoredAnswers;
import dev.sonde.goals.match.HistoryMatchGoal;
import dev.sonde.goals.match.implausibility.Implausibility;
import dev.sonde.goals.match.nroy.MatchAnswer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.linalg.RowOps;
import dev.sonde.model.space.InputSpace;
import dev.sonde.model.space.Points;
import dev.sonde.store.SavedSnapshot;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How well the NROY space of examples/epidemic matches the inputs that truly meet its targets. */
final class EpidemicBenchmark {
  private static final int SEEDS = 10;
  private static final int TRIED = 1 << 20;
  private static final Path STUDY = Path.of("examples/epidemic/study.conf");

  private record Score(double kept, double acceptable, double fraction) {}

  private EpidemicBenchmark() {}

  static void run() {
    InputSpace space = StudyFile.read(STUDY, List.of()).space();
    double[][] truth =
        Arrays.stream(Points.sobol(TRIED, 3, new Seed(0).rng()))
            .filter(point -> isAcceptable(space, point))
            .toArray(double[][]::new);
    System.out.printf("%.3f%% of the box is acceptable%n", 100.0 * truth.length / TRIED);
    System.out.printf("%-22s kept (least)     acceptable (least)  NROY fraction%n", "design");
    row("36 runs, batch = 1", truth, "goal.batch=1");
    row("36 runs, live on 4", truth);
  }

  private static void row(String label, double[][] truth, String... keys) {
    List<Score> scores =
        IntStream.rangeClosed(1, SEEDS)
            .mapToObj(
                seed ->
                    score(
                        StudyFile.read(
                            STUDY,
                            Stream.concat(Stream.of("seed=" + seed), Stream.of(keys)).toList()),
                        truth))
            .toList();
    double[] kept = scores.stream().mapToDouble(Score::kept).sorted().toArray();
    double[] acceptable = scores.stream().mapToDouble(Score::acceptable).sorted().toArray();
    System.out.printf(
        "%-22s %.2f%% (%.2f%%)  %.2f%% (%.2f%%)     %.3f%%%n",
        label,
        100 * SampleStatistics.median(kept),
        100 * kept[0],
        100 * SampleStatistics.median(acceptable),
        100 * acceptable[0],
        100 * SampleStatistics.median(scores.stream().mapToDouble(Score::fraction).toArray()));
  }

  private static Score score(Study study, double[][] truth) {
    CampaignPlan plan = CampaignPlans.of(study);
    return VirtualCluster.run(
        plan,
        EpidemicBenchmark::simulate,
        (folder, journal) -> {
          MatchAnswer answer = StoredAnswers.saved(folder, study, MatchAnswer.class).orElseThrow();
          Snapshot snapshot =
              Analysis.restore(
                      plan,
                      plan.schema().results(journal.runs(), journal),
                      SavedSnapshot.read(folder, plan.snapshotKey()),
                      Parallel.SERIAL)
                  .snapshot();
          Implausibility implausibility =
              answer.implausibility(((HistoryMatchGoal) study.goal()).problem(), snapshot);
          return new Score(
              Arrays.stream(implausibility.at(truth, Parallel.SERIAL))
                  .map(value -> implausibility.rulesOut(value) ? 0 : 1)
                  .average()
                  .orElseThrow(),
              Arrays.stream(answer.points())
                  .mapToDouble(point -> isAcceptable(study.space(), point) ? 1 : 0)
                  .average()
                  .orElse(0),
              answer.fraction());
        });
  }

  private static boolean isAcceptable(InputSpace space, double[] point) {
    double[] state = integrate(space.fromUnit(point));
    return state[0] >= 580
        && state[0] <= 651
        && Math.abs(state[1] - 169) <= 3 * 8.45
        && state[2] >= 199
        && state[2] <= 221;
  }

  private static Map<String, Double> simulate(Map<String, Double> rates) {
    double[] state = integrate(rates);
    return Map.of("ns", state[0], "ni", state[1], "nr", state[2]);
  }

  /** S, I and R on day 10, by fourth-order Runge–Kutta. */
  private static double[] integrate(Map<String, Double> rates) {
    double[] r =
        Stream.of("asi", "air", "asr")
            .mapToDouble(name -> rates.getOrDefault(name, Double.NaN))
            .toArray();
    double[] state = {950, 50, 0};
    double h = 0.2;
    for (int step = 0; step < 50; step++) {
      double[] slope = new double[3];
      double[] sum = new double[3];
      for (double ahead : new double[] {0, 0.5, 0.5, 1}) {
        double infected = state[1] + ahead * h * slope[1];
        double infections = r[0] * (state[0] + ahead * h * slope[0]) * infected / 1000;
        double waning = r[2] * (state[2] + ahead * h * slope[2]);
        slope =
            new double[] {
              waning - infections, infections - r[1] * infected, r[1] * infected - waning
            };
        RowOps.addScaled(sum, ahead == 0.5 ? 2 : 1, slope, 3);
      }
      RowOps.addScaled(state, h / 6, sum, 3);
    }
    return state;
  }
}
