package dev.sonde.model.probability;

import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.space.NormalScores;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;

/**
 * An event's probability by importance sampling, with as many points as its precision needs.
 *
 * @param scores the independent normal scores of the sample's points
 */
public record RareEventSampling(
    double[][] scores, EventSample sample, ProbabilityEstimate estimate) {
  /** An event that is not found is said to be rarer than this, at the least. */
  public static final double LEAST_BOUND = 1e-9;

  /** The factors that leave the law as it is. */
  public static final Function<double[][], double[]> WHOLE_LAW =
      points -> DoubleStream.generate(() -> 1).limit(points.length).toArray();

  private static final int PILOT = 4096;

  /** Bounds the sample's size × the inputs. */
  private static final int MOST_NUMBERS = 4_000_000;

  /** The sampling's error need be no less than this share of the interval's half-width. */
  private static final double NEGLIGIBLE = 0.1;

  /**
   * How hard to try.
   *
   * @param subsetSize the points at each level of the search for the event
   * @param samplingError that is small enough, as a share of the probability
   */
  public record Effort(int subsetSize, double samplingError, int mostPoints) {
    public static final Effort QUICK = new Effort(250, 0.1, PILOT);
    public static final Effort THOROUGH = new Effort(1000, 0.008, 131_072);
  }

  /** {@code factors} multiply the law at some points: by a run's chance of success, say. */
  public static RareEventSampling of(
      NormalScores law,
      OutputEvent event,
      Function<double[][], double[]> factors,
      Effort effort,
      Seed seed,
      Parallel parallel) {
    ImportanceDensity density =
        ImportanceDensity.of(law, event, effort.subsetSize, seed.branch("search"), parallel);
    IntFunction<RareEventSampling> ofSize =
        size -> {
          ImportanceDensity.Sample drawn = density.draw(size, factors, seed.branch(size).rng());
          EventSample sample = EventSample.of(event, drawn.points(), drawn.weights(), parallel);
          return new RareEventSampling(
              drawn.scores(), sample, bounded(sample.estimate(seed, parallel), event));
        };
    double most = Math.min(effort.mostPoints, (double) MOST_NUMBERS / law.dimension());
    for (int size = PILOT; ; ) {
      RareEventSampling sampling = ofSize.apply(size);
      ProbabilityEstimate estimate = sampling.estimate;
      double enough =
          Math.max(effort.samplingError, NEGLIGIBLE * Math.min(1, estimate.relativeError()));
      double wanted = Math.min(most, size * Math.pow(estimate.samplingError() / enough, 2));
      if (!(wanted > 1.5 * size)) {
        return sampling;
      }
      size = (int) wanted;
    }
  }

  /** By subset simulation on the emulator's mean alone, so only to about a third of itself. */
  public static double roughly(NormalScores law, OutputEvent.Interval interval, Seed seed) {
    LimitState state = new OutputEvent(List.of(interval), false).limitStates().get(0);
    return ImportanceDensity.subsets(
            law,
            state,
            0,
            0,
            ImportanceDensity.LEAST_PROBABILITY,
            Effort.THOROUGH.subsetSize,
            seed.rng())
        .volume();
  }

  /**
   * An output that has never varied has an emulator with no error. All that its n runs show is the
   * rule of three: what none of them met has a probability under 3 / n.
   */
  static ProbabilityEstimate bounded(ProbabilityEstimate estimate, OutputEvent event) {
    double blind =
        event.intervals().stream()
            .map(interval -> interval.emulator().data())
            .filter(TrainingSet::isConstant)
            .mapToDouble(data -> Math.min(1, 3.0 / data.size()))
            .max()
            .orElse(LEAST_BOUND);
    return estimate.isBound()
        ? ProbabilityEstimate.below(Math.min(1, Math.max(estimate.upper(), blind)))
        : estimate;
  }
}
