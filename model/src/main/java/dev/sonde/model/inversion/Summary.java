package dev.sonde.model.inversion;

import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.sampling.Parallel;
import dev.sonde.model.sampling.Seed;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/** From the chains' draws to an {@link InversionAnswer}. */
final class Summary {
  private static final double CONVERGED = 1.01;

  /** Bounds the emulator's predictions for the check of the outputs. */
  private static final int MOST_PREDICTIONS = 12_000;

  private static final String BLIND =
      "There are no more successful runs than inputs, so the emulators cannot tell how the outputs vary, and this is no answer. Make more runs.";

  private final Atlas atlas;
  private final Inversion problem;
  private final Snapshot snapshot;
  private final Seed seed;
  private final Parallel parallel;
  private final double[][][] draws;
  private final List<List<double[][]>> cases;

  Summary(Atlas atlas, Snapshot snapshot, List<Walker> walkers, Seed seed, Parallel parallel) {
    this.atlas = atlas;
    this.problem = atlas.problem();
    this.snapshot = snapshot;
    this.seed = seed;
    this.parallel = parallel;
    draws =
        walkers.stream()
            .map(walker -> walker.parameters().settled().toArray(new double[0][]))
            .toArray(double[][][]::new);
    cases = walkers.stream().map(walker -> walker.cases().settled()).toList();
  }

  /** {@code spent} is the share of the most work that the chains may do. */
  InversionAnswer answer(Sampling sampling, double spent, List<double[][]> last) {
    List<Estimate> parameters = parameters(problem, draws, parallel);
    double progress =
        parameters.stream().mapToDouble(Estimate::ess).min().orElseThrow()
            / sampling.effectiveDraws();
    boolean converged =
        !atlas.used().isEmpty()
            && !isBlind()
            && progress >= 1
            && parameters.stream().allMatch(estimate -> estimate.rhat() <= CONVERGED);
    // At this rate, even three times the most work would not be enough.
    boolean hopeless =
        atlas.used().isEmpty() || isBlind() || spent >= 1 || (spent > 0.1 && 3 * progress < spent);
    List<double[][]> pooled = cases.stream().flatMap(List::stream).toList();
    List<InversionAnswer.Row> rows = rows();
    List<Gaussian> laws = Predictive.laws(problem, draws, 200);
    return new InversionAnswer(
        snapshot.fittedOn(),
        converged || hopeless,
        converged,
        parameters,
        shifts(parameters, pooled),
        Predictive.estimates(problem, draws, seed.branch("predictive").rng()),
        rows,
        draws,
        new InversionAnswer.Positions(
            pooled,
            last,
            atlas.all().stream()
                .filter(ridge -> !ridge.isInReach() && ridge.mayBeInReach())
                .map(ridge -> ridge.gauge().point(ridge.nearest()))
                .toList(),
            converged ? Correction.probes(atlas, pooled, sampling.correctionRuns()) : List.of()),
        isBlind()
            ? List.of(BLIND)
            : new Misgivings(problem, rows, pooled, laws, failing(pooled)).all(),
        "");
  }

  static List<Estimate> parameters(Inversion problem, double[][][] draws, Parallel parallel) {
    List<String> names = problem.parameterNames();
    return parallel.map(
        names.size(),
        k ->
            Estimate.ofChains(
                names.get(k),
                Arrays.stream(draws)
                    .map(chain -> Arrays.stream(chain).mapToDouble(draw -> draw[k]).toArray())
                    .toArray(double[][]::new)));
  }

  private boolean isBlind() {
    return snapshot.results().successes().size() <= problem.space().dimension();
  }

  /** The observations whose draws lie mostly where runs fail. */
  private Set<Integer> failing(List<double[][]> pooled) {
    Set<Integer> failing = new HashSet<>();
    for (int i = 0; snapshot.survival().isPresent() && i < atlas.used().size(); i++) {
      Ridge ridge = atlas.used().get(i);
      double[][] points = new double[8][];
      for (int d = 0; d < points.length; d++) {
        points[d] = ridge.gauge().point(pooled.get(d * pooled.size() / points.length)[i]);
      }
      if (snapshot.survival().get().predict(points).stream()
              .mapToDouble(label -> label.cumulative(0))
              .average()
              .orElseThrow()
          > 0.5) {
        failing.add(ridge.row());
      }
    }
    return failing;
  }

  private double[] shifts(List<Estimate> parameters, List<double[][]> pooled) {
    double[] shifts = new double[parameters.size()];
    if (atlas.used().isEmpty() || isBlind()) {
      Arrays.fill(shifts, Double.NaN);
      return shifts;
    }
    int[] used = atlas.used().stream().mapToInt(Ridge::row).toArray();
    double[] sds =
        Influence.of(problem, snapshot.emulators(), used, pooled, seed.rng()).parameterSds();
    Arrays.setAll(shifts, k -> sds[k] / parameters.get(k).sd());
    return shifts;
  }

  private List<InversionAnswer.Row> rows() {
    int n = atlas.all().size();
    List<Gaussian> laws =
        Predictive.laws(problem, draws, Math.max(80, Math.min(400, MOST_PREDICTIONS / n)));
    int[] used = atlas.used().stream().mapToInt(Ridge::row).toArray();
    return parallel.map(
        n,
        row -> {
          int i = Arrays.binarySearch(used, row);
          return new InversionAnswer.Row(
              problem.observations().get(row).line(),
              i >= 0,
              i >= 0 ? unobserved(i) : List.of(),
              predicted(atlas.all().get(row).gauge(), laws, seed.branch(row).rng()));
        });
  }

  private List<Estimate> unobserved(int i) {
    return IntStream.range(0, problem.dimension())
        .mapToObj(
            k ->
                Estimate.ofChains(
                    problem.input(k).name(),
                    cases.stream()
                        .map(
                            chain ->
                                chain.stream()
                                    .mapToDouble(draw -> problem.value(k, draw[i][k]))
                                    .toArray())
                        .toArray(double[][]::new)))
        .toList();
  }

  private List<Estimate> predicted(Gauge gauge, List<Gaussian> laws, UniformRandomProvider rng) {
    List<Surface.Reading[]> readings =
        Arrays.stream(Predictive.positions(laws, rng)).map(gauge::read).toList();
    List<Estimate> predicted = new ArrayList<>();
    for (int o = 0; o < gauge.outputs().length; o++) {
      int output = gauge.outputs()[o];
      double[] values = Vectors.normal(readings.size(), rng);
      for (int d = 0; d < values.length; d++) {
        Surface.Reading reading = readings.get(d)[o];
        values[d] =
            problem.noise()[output]
                * (reading.mean() + values[d] * Math.sqrt(1 + reading.variance()));
      }
      predicted.add(Estimate.of(problem.outputs().get(output), values));
    }
    return predicted;
  }
}
