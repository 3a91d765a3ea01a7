package dev.sonde.model.acquisition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sonde.model.Cases;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.EmulatorFit;
import dev.sonde.model.emulator.FitMethod;
import dev.sonde.model.emulator.MixtureComponent;
import dev.sonde.model.emulator.OutputScale;
import dev.sonde.model.emulator.OutputTransform;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.gp.ProcessVariance;
import dev.sonde.model.gp.Trend;
import dev.sonde.model.gp.kernel.Kernels;
import dev.sonde.model.gp.kernel.ProductKernel;
import dev.sonde.model.gp.noise.Nugget;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.space.Input;
import dev.sonde.model.space.InputSpace;
import dev.sonde.model.space.Levels;
import dev.sonde.model.space.PointCounts;
import dev.sonde.model.space.Points;
import dev.sonde.model.space.Scale;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class GreedyBatchTest {
  private static final double[][] NONE = {};
  private static final TrainingSet RUNS = Cases.runs(Cases.points(10, 2, 1), Cases::wave);
  private static final double[][] SITES = Cases.points(60, 2, 2);
  private static final double[][] CANDIDATES = Cases.points(40, 2, 3);
  private static final Emulator EMULATOR =
      Emulator.of(List.of(component(0.3), component(0.6)), RUNS, Parallel.SERIAL);

  @Test
  void rankOneUpdatesGiveWhatAllowingForThePicksAfreshGives() {
    PendingCovariance covariance = PendingCovariance.of(EMULATOR, 2, 0.5);
    CandidateCovariance updated =
        new OneStepLookahead(covariance.after(Arrays.copyOf(CANDIDATES, 1)), SITES)
            .among(CANDIDATES);
    IntStream.rangeClosed(1, 5).forEach(updated::pick);

    OneStepLookahead afresh =
        new OneStepLookahead(covariance.after(Arrays.copyOf(CANDIDATES, 6)), SITES);
    OneStepLookahead.Candidates runs = afresh.at(CANDIDATES);
    assertThat(updated.siteVariances()).containsExactly(afresh.variances(), within(1e-6));
    assertThat(IntStream.range(0, 40).mapToDouble(updated::variance).toArray())
        .containsExactly(runs.variances(), within(1e-6));
    // The two differ by a common factor, from the noise that a look-ahead gives a candidate.
    double[] shifts = updated.shifts(20);
    double factor = Math.sqrt(Vectors.square(runs.shifts()[20]) / Vectors.square(shifts));
    assertThat(Vectors.times(factor, shifts)).containsExactly(runs.shifts()[20], within(1e-5));
  }

  @Test
  void aBatchLeavesAboutAsLittleErrorAsFullSearchesAndLessThanSpaceFilling() {
    AcquisitionContext context = context(Cases.cube(2), RUNS, false);

    double batch = errorLeft(Proposal.batch(new Imse(), context, 24, new Seed(1)));

    assertThat(batch)
        .isLessThan(1.1 * errorLeft(Proposal.several(new Imse(), context, 24, new Seed(1))));
    assertThat(batch)
        .isLessThan(0.8 * errorLeft(Proposal.batch(new SpaceFilling(), context, 24, new Seed(1))));
  }

  @Test
  void everyGeneralCriterionGivesAWholeBatchOfNewPoints() {
    for (Criterion criterion :
        List.of(
            new Imse(),
            new Mmse(),
            new Minimax(),
            new LocalMmse(),
            new MaximumEntropy(MaximumEntropy.Estimator.BAYES),
            new SpaceFilling())) {
      List<Proposal> batch =
          Proposal.batch(criterion, context(Cases.cube(2), RUNS, false), 50, new Seed(1));

      assertThat(batch)
          .allMatch(
              own ->
                  own.fault().isEmpty() && own.criterion().equals(criterion.forBatches().name()));
      assertThat(new PointCounts(Points.join(points(batch), RUNS.points())).size())
          .as(criterion.name())
          .isEqualTo(60);
    }
  }

  @Test
  void onAGridOnlyAStochasticStudyRepeatsPoints() {
    InputSpace grid =
        new InputSpace(
            Stream.of("a", "b")
                .map(
                    name ->
                        new Input(
                            name,
                            0,
                            3,
                            Scale.LINEAR,
                            Optional.empty(),
                            Optional.of(new Levels.Whole(0, 4))))
                .toList());
    TrainingSet runs =
        Cases.runs(
            LongStream.range(0, 12).mapToObj(grid::point).toArray(double[][]::new), Cases::wave);

    assertThat(points(Proposal.batch(new Imse(), context(grid, runs, false), 10, new Seed(1))))
        .hasNumberOfRows(4);
    assertThat(Proposal.batch(new Imse(), context(grid, runs, true), 10, new Seed(1)))
        .hasSize(10)
        .anyMatch(Proposal::isRepeat);
  }

  private static double errorLeft(List<Proposal> proposals) {
    return Arrays.stream(
            PendingCovariance.of(EMULATOR, 2, 0.5)
                .after(points(proposals))
                .at(Cases.points(2_000, 2, 4))
                .variances())
        .sum();
  }

  private static double[][] points(List<Proposal> proposals) {
    return proposals.stream().map(Proposal::point).toArray(double[][]::new);
  }

  private static AcquisitionContext context(
      InputSpace space, TrainingSet runs, boolean stochastic) {
    RunResults results =
        new RunResults(
            IntStream.range(0, runs.size())
                .mapToObj(
                    i ->
                        new RunResults.Result(
                            i + 1, runs.points()[i], new double[] {runs.values()[i]}))
                .toList());
    EmulatorFit fit =
        EmulatorFit.of(
            EMULATOR.conditionedOn(runs, Parallel.SERIAL),
            FitMethod.NONE,
            List.of(),
            Parallel.SERIAL);
    return new AcquisitionContext(
        space,
        new Snapshot(results, List.of(fit), Optional.empty(), runs.size()),
        NONE,
        NONE,
        stochastic);
  }

  private static MixtureComponent component(double length) {
    return new MixtureComponent(
        0.5,
        OutputScale.of(OutputTransform.NONE, RUNS.values()),
        ProductKernel.stationary(Kernels.MATERN52, new double[] {length, 5 * length}),
        new Nugget(1e-8),
        Trend.CONSTANT,
        new ProcessVariance.Known(1));
  }
}
