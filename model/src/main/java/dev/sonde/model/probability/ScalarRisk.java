package dev.sonde.model.probability;

import dev.sonde.model.compute.Parallel;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.sensitivity.UncertaintyPropagation;
import dev.sonde.model.space.NormalScores;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;

/**
 * Probabilities and quantiles of scalar outputs: from a plain sample of the inputs, and by
 * importance sampling where that is too coarse. A probability is of a run's succeeding too.
 *
 * @param law empty if the sample is not of the inputs' own law; nothing finer can then be drawn
 * @param givenSuccess whether every figure is conditional on a run's success
 */
public record ScalarRisk(
    UncertaintyPropagation sample,
    Optional<NormalScores> law,
    Function<double[][], double[]> success,
    boolean givenSuccess,
    Parallel parallel) {
  /** Under these, a probability and a quantile's tail have too few points of the plain sample. */
  private static final double RARE = 0.02;

  private static final double FAR_TAIL = 0.005;

  public ProbabilityEstimate probability(OutputEvent event) {
    double[] weights = Vectors.times(1 / total() / sample.points().length, sample.chances());
    double whole = Math.min(1, Arrays.stream(weights).sum());
    ProbabilityEstimate plain = plain(event, weights);
    if (plain.value() <= whole / 2) {
      return refined(event, plain);
    }
    // Near 1, the digits that matter are those of the opposite event.
    return refined(event.negated(), plain(event.negated(), weights))
        .restOf(whole, 1.96 * Math.sqrt(whole * (1 - whole) / weights.length));
  }

  /**
   * A probability that is not rare is its mean over the emulators' error, like every other figure.
   */
  private ProbabilityEstimate plain(OutputEvent event, double[] weights) {
    EventSample plain = EventSample.of(event, sample.points(), weights, parallel);
    ProbabilityEstimate median = plain.estimate(sample.seed(), parallel);
    return median.isBound() || median.value() < RARE
        ? median
        : new ProbabilityEstimate(
            Math.max(median.lower(), Math.min(median.upper(), plain.mean())),
            median.lower(),
            median.upper(),
            median.samplingError(),
            false);
  }

  private ProbabilityEstimate refined(OutputEvent event, ProbabilityEstimate plain) {
    if (law.isPresent() && plain.value() < RARE) {
      return RareEventSampling.of(
              law.get(),
              event,
              this::factors,
              RareEventSampling.Effort.THOROUGH,
              sample.seed(),
              parallel)
          .estimate();
    }
    return plain.isBound()
        ? RareEventSampling.bounded(
            ProbabilityEstimate.below(Math.max(plain.upper(), 3.0 / sample.points().length)), event)
        : plain;
  }

  /** Whether {@link #tailQuantile} serves this probability. */
  public boolean isInATail(double probability) {
    double tail = Math.min(probability, 1 - probability);
    return law.isPresent() && tail > 0 && tail < FAR_TAIL;
  }

  /** Unless it is {@code givenSuccess}, it includes what is extrapolated where runs fail. */
  public TailQuantile tailQuantile(Emulator emulator, double probability) {
    return TailQuantile.of(
        law.orElseThrow(),
        emulator,
        probability,
        givenSuccess ? this::factors : RareEventSampling.WHOLE_LAW,
        sample.seed(),
        parallel);
  }

  private double[] factors(double[][] points) {
    return Vectors.times(1 / total(), success.apply(points));
  }

  private double total() {
    return givenSuccess ? 1 - sample.failing() : 1;
  }
}
