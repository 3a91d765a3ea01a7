package dev.sonde.goals.invert.gibbs;

import dev.sonde.goals.invert.likelihood.EmulatedInverseProblem;
import dev.sonde.goals.invert.likelihood.ObservationLikelihood;
import dev.sonde.goals.invert.likelihood.ObservationRidge;
import dev.sonde.goals.invert.posterior.CorrectionProbe;
import dev.sonde.goals.invert.posterior.EmulatorErrorInfluence;
import dev.sonde.goals.invert.posterior.InversionAnswer;
import dev.sonde.goals.invert.posterior.InversionDiagnostics;
import dev.sonde.goals.invert.posterior.SingleCase;
import dev.sonde.goals.invert.problem.InversionProblem;
import dev.sonde.goals.invert.problem.MultivariateNormal;
import dev.sonde.goals.invert.problem.PosteriorPredictive;
import dev.sonde.goals.invert.problem.SamplingSettings;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.collapsed.CollapsedGp;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.mcmc.DrawSummary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/** From the chains' draws to an {@link InversionAnswer}. */
public final class PosteriorSummariser {
  private static final double CONVERGED = 1.01;

  /** Bounds the emulator's predictions for the check of the outputs. */
  private static final int MOST_PREDICTIONS = 12_000;

  private static final String TOO_FEW_RUNS =
      "There are no more successful runs than inputs, so the emulators cannot tell how the outputs vary, and this is no answer. Make more runs.";

  private final EmulatedInverseProblem emulated;
  private final InversionProblem problem;
  private final Snapshot snapshot;
  private final Seed seed;
  private final Parallel parallel;
  private final double[][][] draws;
  private final List<List<double[][]>> cases;

  PosteriorSummariser(
      EmulatedInverseProblem emulated,
      Snapshot snapshot,
      List<GibbsChain> chains,
      Seed seed,
      Parallel parallel) {
    this.emulated = emulated;
    this.problem = emulated.problem();
    this.snapshot = snapshot;
    this.seed = seed;
    this.parallel = parallel;
    draws =
        chains.stream()
            .map(chain -> chain.parameters().afterBurnIn().toArray(new double[0][]))
            .toArray(double[][][]::new);
    cases = chains.stream().map(chain -> chain.cases().afterBurnIn()).toList();
  }

  /** {@code spent} is the share of the most work that the chains may do. */
  InversionAnswer answer(SamplingSettings sampling, double spent, List<double[][]> last) {
    List<DrawSummary> parameters = parameters(problem, draws, parallel);
    double progress =
        parameters.stream().mapToDouble(DrawSummary::ess).min().orElseThrow()
            / sampling.effectiveDraws();
    boolean converged =
        !emulated.used().isEmpty()
            && !hasTooFewRuns()
            && progress >= 1
            && parameters.stream().allMatch(estimate -> estimate.rhat() <= CONVERGED);
    // At this rate, even three times the most work would not be enough.
    boolean hopeless =
        emulated.used().isEmpty()
            || hasTooFewRuns()
            || spent >= 1
            || (spent > 0.1 && 3 * progress < spent);
    List<double[][]> pooled = cases.stream().flatMap(List::stream).toList();
    List<InversionAnswer.Row> rows = rows();
    List<MultivariateNormal> laws = PosteriorPredictive.laws(problem, draws, 200);
    return new InversionAnswer(
        snapshot.fittedOn(),
        converged || hopeless,
        converged,
        parameters,
        shifts(parameters, pooled),
        PosteriorPredictive.estimates(problem, draws, seed.branch("predictive").rng()),
        rows,
        draws,
        new InversionAnswer.Positions(
            pooled,
            last,
            emulated.all().stream()
                .filter(ridge -> !ridge.isInReach() && ridge.mayBeInReach())
                .map(ridge -> ridge.likelihood().point(ridge.nearest()))
                .toList(),
            converged
                ? CorrectionProbe.choose(emulated, pooled, sampling.correctionRuns())
                : List.of()),
        hasTooFewRuns()
            ? List.of(TOO_FEW_RUNS)
            : Stream.concat(
                    new InversionDiagnostics(problem, rows, pooled, laws, failing(pooled))
                        .all().stream(),
                    (converged
                            ? SingleCase.warning(
                                problem, snapshot.emulators(), pooled, seed.branch("single"))
                            : Optional.<String>empty())
                        .stream())
                .toList(),
        "");
  }

  public static List<DrawSummary> parameters(
      InversionProblem problem, double[][][] draws, Parallel parallel) {
    List<String> names = problem.parameterNames();
    return parallel.map(
        names.size(),
        k ->
            DrawSummary.ofChains(
                names.get(k),
                Arrays.stream(draws)
                    .map(chain -> Arrays.stream(chain).mapToDouble(draw -> draw[k]).toArray())
                    .toArray(double[][]::new)));
  }

  private boolean hasTooFewRuns() {
    return snapshot.results().successes().size() <= problem.space().dimension();
  }

  /** The observations whose draws lie mostly where runs fail. */
  private Set<Integer> failing(List<double[][]> pooled) {
    Set<Integer> failing = new HashSet<>();
    for (int i = 0; snapshot.survival().isPresent() && i < emulated.used().size(); i++) {
      ObservationRidge ridge = emulated.used().get(i);
      double[][] points = new double[8][];
      for (int d = 0; d < points.length; d++) {
        points[d] = ridge.likelihood().point(pooled.get(d * pooled.size() / points.length)[i]);
      }
      if (snapshot.failingShare(points) > 0.5) {
        failing.add(ridge.row());
      }
    }
    return failing;
  }

  private double[] shifts(List<DrawSummary> parameters, List<double[][]> pooled) {
    double[] shifts = new double[parameters.size()];
    if (emulated.used().isEmpty() || hasTooFewRuns()) {
      Arrays.fill(shifts, Double.NaN);
      return shifts;
    }
    int[] used = emulated.used().stream().mapToInt(ObservationRidge::row).toArray();
    double[] sds =
        EmulatorErrorInfluence.of(problem, snapshot.emulators(), used, pooled, seed.rng())
            .parameterSds();
    Arrays.setAll(shifts, k -> sds[k] / parameters.get(k).sd());
    return shifts;
  }

  private List<InversionAnswer.Row> rows() {
    int n = emulated.all().size();
    List<MultivariateNormal> laws =
        PosteriorPredictive.laws(problem, draws, Math.max(80, Math.min(400, MOST_PREDICTIONS / n)));
    int[] used = emulated.used().stream().mapToInt(ObservationRidge::row).toArray();
    return parallel.map(
        n,
        row -> {
          int i = Arrays.binarySearch(used, row);
          return new InversionAnswer.Row(
              problem.observations().get(row).line(),
              i >= 0,
              i >= 0 ? unobserved(i) : List.of(),
              predicted(emulated.all().get(row).likelihood(), laws, seed.branch(row).rng()));
        });
  }

  private List<DrawSummary> unobserved(int i) {
    return IntStream.range(0, problem.dimension())
        .mapToObj(
            k ->
                DrawSummary.ofChains(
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

  private List<DrawSummary> predicted(
      ObservationLikelihood likelihood, List<MultivariateNormal> laws, UniformRandomProvider rng) {
    List<CollapsedGp.Marginal[]> marginals =
        Arrays.stream(PosteriorPredictive.positions(laws, rng))
            .map(likelihood::marginalAt)
            .toList();
    List<DrawSummary> predicted = new ArrayList<>();
    for (int o = 0; o < likelihood.outputs().length; o++) {
      int output = likelihood.outputs()[o];
      double[] values = Vectors.normal(marginals.size(), rng);
      for (int d = 0; d < values.length; d++) {
        CollapsedGp.Marginal marginal = marginals.get(d)[o];
        values[d] =
            problem.noise()[output]
                * (marginal.mean() + values[d] * Math.sqrt(1 + marginal.variance()));
      }
      predicted.add(DrawSummary.of(problem.outputs().get(output), values));
    }
    return predicted;
  }
}
