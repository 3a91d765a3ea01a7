package dev.sonde.benchmarks;

import basin.Basin;
import dev.sonde.config.reader.StudyFile;
import dev.sonde.config.study.Study;
import dev.sonde.engine.CampaignPlan;
import dev.sonde.engine.study.CampaignPlans;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.fields.FieldEmulator;
import dev.sonde.model.fields.FieldFit;
import dev.sonde.model.fields.FieldQuality;
import dev.sonde.model.fields.FieldRuns;
import dev.sonde.model.space.LatinHypercube;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The median R² of the basin's two fields against the number of runs, as in Gervais et al.: from 10
 * initial runs, on 40 test runs, averaged over 10 seeds. Every set of runs gets the default fit.
 */
final class BasinBenchmark {
  private static final int SEEDS = 10;
  private static final int[] SIZES = {20, 35, 50};

  private final RunResults test = onHypercube(study(0), 40);

  private BasinBenchmark() {}

  /** The default criterion. */
  static void run() {
    compare(List.of("imse"));
  }

  static void others() {
    compare(List.of("mmse", "local-mmse"));
  }

  private static void compare(List<String> criteria) {
    BasinBenchmark benchmark = new BasinBenchmark();
    System.out.println(
        "Median R² of thickness / sand at "
            + Arrays.toString(SIZES)
            + " runs, and the lead over the hypercube in standard errors");
    List<double[]> hypercube = benchmark.bySeed(study -> size -> onHypercube(study, size));
    row("hypercube", hypercube, hypercube);
    for (String criterion : criteria) {
      for (int batch : new int[] {1, 5}) {
        row(
            criterion + ", " + batch + " at a time",
            benchmark.bySeed(
                BasinBenchmark::campaign, "goal.criterion=" + criterion, "goal.batch=" + batch),
            hypercube);
      }
    }
  }

  /** For each seed, the two fields' figures at each size in turn. */
  private List<double[]> bySeed(Function<Study, IntFunction<RunResults>> design, String... keys) {
    return IntStream.rangeClosed(1, SEEDS)
        .parallel()
        .mapToObj(
            seed -> {
              Study study = study(seed, keys);
              return Arrays.stream(SIZES)
                  .mapToObj(design.apply(study))
                  .flatMapToDouble(runs -> Arrays.stream(medians(study, runs)))
                  .toArray();
            })
        .toList();
  }

  private static void row(String label, List<double[]> figures, List<double[]> baseline) {
    System.out.printf("%-24s", label);
    double leads = 0;
    for (int k = 0; k < 2 * SIZES.length; k++) {
      int column = k;
      double[] own = figures.stream().mapToDouble(seed -> seed[column]).toArray();
      double[] base = baseline.stream().mapToDouble(seed -> seed[column]).toArray();
      double mean = Arrays.stream(own).average().orElseThrow();
      double lead = mean - Arrays.stream(base).average().orElseThrow();
      double error =
          Math.hypot(SampleStatistics.sd(own), SampleStatistics.sd(base)) / Math.sqrt(SEEDS - 1);
      System.out.printf(k % 2 == 0 ? "   %.3f (%+.1f)" : " / %.3f (%+.1f)", mean, lead / error);
      leads += lead;
    }
    System.out.printf("   mean lead %+.4f%n", leads / (2 * SIZES.length));
  }

  private double[] medians(Study study, RunResults runs) {
    return IntStream.range(0, 2)
        .mapToDouble(
            j -> {
              var chain =
                  FieldFit.chain(
                      study.fields().get(j).settings(),
                      new Seed(study.seed()),
                      FieldRuns.of(runs, j).orElseThrow());
              FieldEmulator emulator =
                  chain.settle(Parallel.SERIAL).result(Parallel.SERIAL).emulator();
              return FieldQuality.onTestRuns(emulator, FieldRuns.of(test, j).orElseThrow())
                  .medianR2();
            })
        .toArray();
  }

  private static IntFunction<RunResults> campaign(Study study) {
    CampaignPlan plan = CampaignPlans.of(study);
    RunResults all =
        VirtualCluster.run(
            plan,
            inputs -> Map.of(),
            BasinBenchmark::simulate,
            (folder, journal) -> plan.schema().results(journal.runs(), journal));
    return size -> new RunResults(all.all().subList(0, size));
  }

  private static RunResults onHypercube(Study study, int size) {
    List<RunResults.Result> runs = new ArrayList<>();
    for (double[] point :
        LatinHypercube.maximin(size, study.space().dimension(), new Seed(study.seed()).rng())) {
      Map<String, double[]> fields = simulate(study.space().fromUnit(point));
      runs.add(
          new RunResults.Result(
              runs.size() + 1,
              point,
              new double[0],
              study.fieldNames().stream().map(fields::get).toList()));
    }
    return new RunResults(runs);
  }

  private static Map<String, double[]> simulate(Map<String, Double> inputs) {
    return Basin.simulate(inputs.values().stream().mapToDouble(value -> value).toArray());
  }

  private static Study study(int seed, String... keys) {
    Stream<String> always =
        Stream.of("seed=" + seed, "simulator.slots=1", "budget.runs=" + SIZES[SIZES.length - 1]);
    return StudyFile.read(
        Path.of("examples/basin/study.conf"), Stream.concat(always, Stream.of(keys)).toList());
  }
}
