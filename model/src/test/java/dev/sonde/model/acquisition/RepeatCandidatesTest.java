package dev.sonde.model.acquisition;

import static dev.sonde.model.compute.Parallel.SERIAL;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sonde.model.Cases;
import dev.sonde.model.Limits;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.EmulatorFit;
import dev.sonde.model.emulator.FitMethod;
import dev.sonde.model.emulator.MixtureComponent;
import dev.sonde.model.emulator.OutputScale;
import dev.sonde.model.emulator.OutputTransform;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.emulator.RunResults.Result;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.gp.ProcessVariance;
import dev.sonde.model.gp.Trend;
import dev.sonde.model.gp.kernel.Kernels;
import dev.sonde.model.gp.kernel.ProductKernel;
import dev.sonde.model.gp.noise.Nugget;
import dev.sonde.model.space.Input;
import dev.sonde.model.space.InputSpace;
import dev.sonde.model.space.Levels;
import dev.sonde.model.space.PointCounts;
import dev.sonde.model.space.Points;
import dev.sonde.model.space.Scale;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class RepeatCandidatesTest {
  private static final double[][] NONE = new double[0][];
  private static final InputSpace LINE = Cases.cube(1);
  private static final InputSpace FIVE_LEVELS =
      new InputSpace(
          List.of(
              new Input(
                  "x", 0, 4, Scale.LINEAR, Optional.empty(), Optional.of(new Levels.Whole(0, 5)))));

  static Stream<Criterion> criteria() {
    return Stream.of(
        new Imse(),
        new Mmse(),
        new Minimax(),
        new LocalMmse(),
        new MaximumEntropy(MaximumEntropy.Estimator.BAYES));
  }

  // The runs are a twentieth of a length scale apart and as noisy as the process, so a run between
  // two of them teaches what either would.
  @ParameterizedTest
  @MethodSource("criteria")
  void denseNoisyRunsAreRepeatedExactlyButOnlyInAStochasticStudy(Criterion criterion) {
    double[][] runs = line(41, 0, 1);
    AcquisitionContext context = context(LINE, runs, 1);

    Proposal repeat = Proposal.of(criterion, context, new Seed(1));
    Proposal other =
        Proposal.of(
            criterion, new AcquisitionContext(LINE, context.snapshot(), NONE, NONE), new Seed(1));

    assertThat(repeat.criterion()).isEqualTo(criterion.name());
    assertThat(repeat.isRepeat()).isTrue();
    assertThat(new PointCounts(runs).runsAt(repeat.point())).isEqualTo(1);
    assertThat(Points.isNew(other.point(), runs)).isTrue();
  }

  @ParameterizedTest
  @MethodSource("criteria")
  void runsWithLittleNoiseAreNotRepeated(Criterion criterion) {
    assertThat(Proposal.of(criterion, context(LINE, line(6, 0, 1), 1e-6), new Seed(1)).isRepeat())
        .isFalse();
  }

  @Test
  void anUnexploredRegionComesBeforeARepeat() {
    assertThat(Proposal.of(new Imse(), context(LINE, line(41, 0, 0.3), 1), new Seed(1)).point()[0])
        .isGreaterThan(0.5);
  }

  @Test
  void aFewPointsAreNotRepeatedForEverWhenAllSeemsNoise() {
    double[][] runs =
        Collections.nCopies(20, line(5, 0, 1)).stream()
            .flatMap(Arrays::stream)
            .toArray(double[][]::new);

    assertThat(Proposal.of(new Mmse(), context(LINE, runs, 1e4), new Seed(1)).isRepeat()).isFalse();
  }

  @Test
  void spaceFillingTakesEachLevelOnceAndThenAllInTurn() {
    var nothing = new AcquisitionContext(FIVE_LEVELS, Snapshot.EMPTY, NONE, NONE, true);

    List<Proposal> proposals = Proposal.several(new SpaceFilling(), nothing, 15, new Seed(1));

    assertThat(proposals.subList(0, 5)).noneMatch(Proposal::isRepeat);
    var counts = new PointCounts(proposals.stream().map(Proposal::point).toArray(double[][]::new));
    assertThat(counts.points()).hasSize(5).allMatch(point -> counts.runsAt(point) == 3);
  }

  @Test
  void aRunOutsideTheRangesOrBetweenLevelsIsNotRepeated() {
    RepeatCandidates repeats =
        new RepeatCandidates(context(FIVE_LEVELS, new double[][] {{0.1}, {0.25}, {1.5}}, 1));

    assertThat(repeats.candidates(Optional.empty())).isDeepEqualTo(new double[][] {{0.25}});
  }

  @Test
  void levelsThatHaveAllFailedAreTriedAgain() {
    double[][] levels = line(5, 0, 1);
    var failures =
        new RunResults(IntStream.range(0, 5).mapToObj(i -> Result.failure(i, levels[i])).toList());
    var context =
        new AcquisitionContext(
            FIVE_LEVELS, new Snapshot(failures, List.of(), Optional.empty(), 5), NONE, NONE, true);

    assertThat(Points.isNew(Proposal.of(new Imse(), context, new Seed(1)).point(), levels))
        .isFalse();
  }

  @Test
  void atTheLimitOfDistinctPointsEveryRunIsARepeat() {
    var full =
        new AcquisitionContext(LINE, Snapshot.EMPTY, line(Limits.EXACT_POINTS, 0, 0.5), NONE, true);

    assertThat(Proposal.of(new SpaceFilling(), full, new Seed(1)).isRepeat()).isTrue();
  }

  private static double[][] line(int count, double from, double to) {
    return IntStream.range(0, count)
        .mapToObj(i -> new double[] {from + (to - from) * i / (count - 1)})
        .toArray(double[][]::new);
  }

  /** {@code nugget} is the noise's variance as a share of the process's. */
  private static AcquisitionContext context(InputSpace space, double[][] points, double nugget) {
    Random noise = new Random(1);
    var results =
        new RunResults(
            IntStream.range(0, points.length)
                .mapToObj(
                    i ->
                        new Result(
                            i,
                            points[i],
                            new double[] {
                              Math.sin(3 * points[i][0]) + Math.sqrt(nugget) * noise.nextGaussian()
                            }))
                .toList());
    TrainingSet runs = results.output(0).orElseThrow();
    var component =
        new MixtureComponent(
            1,
            OutputScale.of(OutputTransform.NONE, runs.values()),
            ProductKernel.stationary(Kernels.MATERN52, new double[] {0.5}),
            new Nugget(nugget),
            Trend.CONSTANT,
            new ProcessVariance.Known(1));
    EmulatorFit fit =
        EmulatorFit.of(
            Emulator.of(List.of(component), runs, SERIAL), FitMethod.NONE, List.of(), SERIAL);
    return new AcquisitionContext(
        space,
        new Snapshot(results, List.of(fit), Optional.empty(), points.length),
        NONE,
        NONE,
        true);
  }
}
