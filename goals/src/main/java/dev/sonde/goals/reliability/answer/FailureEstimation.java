package dev.sonde.goals.reliability.answer;

import dev.sonde.goals.reliability.problem.ReliabilityProblem;
import dev.sonde.goals.stage.TwoRoundAnswer;
import dev.sonde.model.analysis.EstimateStep;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.linalg.Ranking;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.probability.EventSample;
import dev.sonde.model.probability.OutputEvent;
import dev.sonde.model.probability.ProbabilityEstimate;
import dev.sonde.model.probability.RareEventSampling;
import dev.sonde.model.sensitivity.UncertaintyPropagation;
import dev.sonde.model.space.Categories;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Draws a reliability study's answer. The first round samples only enough to place runs by; the
 * second samples finely, and finds the regions.
 *
 * @param targetError that the study stops on; the first round must then sample as finely as that
 */
public record FailureEstimation(ReliabilityProblem problem, Optional<Double> targetError, Seed seed)
    implements TwoRoundAnswer.Method {
  private static final int SITES = 400;
  private static final int LIKELY_FAILURES = 16;
  private static final double SURE = 0.95;
  private static final double COMMON_CRASHES = 0.05;

  /** A site whose chance of failure is nearer than this to 0 or 1 does not move the interval. */
  private static final double CERTAIN = 2e-4;

  @Override
  public ReliabilityAnswer draw(Snapshot snapshot, boolean finishing, Parallel parallel) {
    OutputEvent failure = problem.failure(snapshot);
    RareEventSampling sampling =
        RareEventSampling.of(
            problem.law(), failure, RareEventSampling.WHOLE_LAW, effort(finishing), seed, parallel);
    EventSample sample = sampling.sample();
    boolean common = !sampling.estimate().isBound() && sampling.estimate().value() > 0.5;
    ProbabilityEstimate estimate =
        common ? bySafety(failure, sampling.estimate(), finishing, parallel) : sampling.estimate();
    EventSample.Subsample sites = sample.doubtful(SITES, CERTAIN, seed.branch("sites").rng());
    FailureRegions found = new FailureRegions(problem.law(), sampling);
    List<FailureRegions.Region> regions =
        finishing && !estimate.isBound() && !common ? found.regions(seed, parallel) : List.of();
    double[] drivers = regions.isEmpty() ? new double[0] : found.drivers();
    int failures = failures(snapshot, failure);
    return new ReliabilityAnswer(
        snapshot.fittedOn(),
        finishing,
        estimate,
        failures,
        failures == 0 ? likelyFailures(sampling) : new double[0][],
        Points.pick(sample.points(), sites.rows()),
        sites.weights(),
        regions,
        drivers,
        regions.stream()
            .findFirst()
            .flatMap(
                first -> LimitStateSlice.of(problem.space(), failure, first, drivers, parallel))
            .orElse(null),
        unsimulated(snapshot),
        estimate.isBound() ? 0 : unsimulatedShare(snapshot, sample),
        new EstimateDoubts(problem, snapshot, sample, estimate, failures).all(),
        List.of(
            new EstimateStep(
                snapshot.fittedOn(),
                estimate.value(),
                (estimate.upper() - estimate.lower()) / 3.92,
                List.of(estimate.lower(), estimate.upper()))));
  }

  /** Near 1, the digits that matter are those of safety. */
  private ProbabilityEstimate bySafety(
      OutputEvent failure, ProbabilityEstimate direct, boolean finishing, Parallel parallel) {
    ProbabilityEstimate safety =
        RareEventSampling.of(
                problem.law(),
                failure.negated(),
                RareEventSampling.WHOLE_LAW,
                effort(finishing),
                seed,
                parallel)
            .estimate();
    return safety.value() < 1
        ? safety.restOf(1, 0)
        : new ProbabilityEstimate(direct.value(), 0, 1, 0, false);
  }

  private RareEventSampling.Effort effort(boolean finishing) {
    RareEventSampling.Effort usual =
        finishing ? RareEventSampling.Effort.THOROUGH : RareEventSampling.Effort.QUICK;
    return targetError
        .map(
            target ->
                new RareEventSampling.Effort(
                    usual.subsetSize(),
                    Math.min(usual.samplingError(), target / 4),
                    Integer.MAX_VALUE))
        .orElse(usual);
  }

  /** Those that are nearest to the medians. */
  private static double[][] likelyFailures(RareEventSampling sampling) {
    EventSample sample = sampling.sample();
    int[] sure =
        IntStream.range(0, sample.points().length)
            .filter(i -> sample.chances().at(i) > SURE)
            .toArray();
    int[] order = Ranking.ascending(sure, i -> Vectors.square(sampling.scores()[i]));
    return Points.pick(
        sample.points(), Arrays.copyOf(order, Math.min(LIKELY_FAILURES, order.length)));
  }

  /** A run that is set aside as bad shows nothing. */
  private int failures(Snapshot snapshot, OutputEvent failure) {
    Set<Integer> bad =
        failure.intervals().stream()
            .flatMap(interval -> Arrays.stream(interval.emulator().setAside()).boxed())
            .collect(Collectors.toSet());
    List<RunResults.Result> runs = snapshot.results().successes();
    Categories categories = problem.space().categories();
    return (int)
        IntStream.range(0, runs.size())
            .filter(i -> !bad.contains(i))
            .mapToObj(runs::get)
            .filter(run -> categories.isTop(run.point()))
            .filter(
                run ->
                    failure.holdsAt(
                        Arrays.stream(problem.outputs())
                            .mapToDouble(j -> run.outputs()[j])
                            .toArray()))
            .count();
  }

  /**
   * To about a third of itself. A small one is that of where a run more likely fails than not,
   * since the emulator of success leaves a faint chance of failing everywhere.
   */
  private double unsimulated(Snapshot snapshot) {
    double share =
        snapshot.failingShare(UncertaintyPropagation.of(problem.space(), SITES, seed).points());
    if (share > COMMON_CRASHES) {
      return share;
    }
    return snapshot
        .survival()
        .map(
            labels ->
                RareEventSampling.roughly(
                    problem.law(),
                    new OutputEvent.Interval(labels.emulator(), Double.NEGATIVE_INFINITY, 0),
                    seed))
        .orElse(0.0);
  }

  private static double unsimulatedShare(Snapshot snapshot, EventSample sample) {
    int[] failing =
        IntStream.range(0, sample.points().length)
            .filter(i -> sample.chances().at(i) > 0.5)
            .toArray();
    double[] successes = snapshot.successProbabilities(Points.pick(sample.points(), failing));
    double all = 0;
    double lost = 0;
    for (int i = 0; i < failing.length; i++) {
      all += sample.weights()[failing[i]];
      lost += successes[i] < 0.5 ? sample.weights()[failing[i]] : 0;
    }
    return all > 0 ? lost / all : 0;
  }
}
