package dev.sonde.model.emulator;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.BinomialDistribution;

/**
 * How an emulator did on results that had no part in it: not in its hyper-parameters, its weights
 * or the scale of its variance. Plain leave-one-out shares all of those with the run that it leaves
 * out.
 *
 * @param folds from folds that refit, at the last full search; none for very few runs or very many
 * @param forecasts made of each result before it came, the oldest first
 * @param widening the factor that the forecasts have put on the emulator's variance
 * @param noiseShare of the variance of the predictions at the runs
 * @param noisy whether repeated runs are known or likely to differ
 * @param unhelpfulLevels see {@link UnhelpfulLevels}
 */
public record Validation(
    @JsonProperty("folds") List<HeldOutRun> folds,
    @JsonProperty("forecasts") List<HeldOutRun> forecasts,
    @JsonProperty("widening") double widening,
    @JsonProperty("noiseShare") double noiseShare,
    @JsonProperty("noisy") boolean noisy,
    @JsonProperty("unhelpfulLevels") @JsonInclude(JsonInclude.Include.NON_EMPTY)
        List<Integer> unhelpfulLevels) {

  public static final Validation NONE =
      new Validation(List.of(), List.of(), 1, 0, false, List.of());

  /** The most results that either list keeps. */
  public static final int MOST_RUNS = 300;

  /** The errors of an emulator of fewer runs say nothing of those of a later one. */
  static final int FEWEST_RUNS_TO_FORECAST = 12;

  /** With fewer recent forecasts than this, the folds are judged instead. */
  private static final int FEWEST_FORECASTS = 15;

  /** The widening is pulled towards 1 as if by this many more forecasts. */
  private static final double PRIOR_RUNS = 10;

  /**
   * A wilder result is a matter for the structure, such as a jump, and must not widen every
   * interval.
   */
  private static final double LARGEST_DEVIATE = 4;

  /** A count of misses is too high if chance would give as many less often than this. */
  private static final double SIGNIFICANCE = 0.01;

  /**
   * Intervals are vouched for if this coverage would give so few misses less often than {@link
   * #DOUBT}.
   */
  private static final double POOR_COVERAGE = 0.8;

  private static final double DOUBT = 0.01;

  public Validation {
    unhelpfulLevels =
        Objects.requireNonNullElse(
            unhelpfulLevels, List.of()); // It is saved only if there are any.
  }

  public static List<Integer> unhelpfulInAll(Stream<Validation> validations) {
    return validations
        .map(Validation::unhelpfulLevels)
        .reduce((first, second) -> first.stream().filter(second::contains).toList())
        .orElse(List.of());
  }

  /** Whether {@link #judged} gives forecasts. */
  public boolean restsOnForecasts() {
    return forecasts.size() >= FEWEST_FORECASTS;
  }

  /** The results that the verdict rests on. */
  public List<HeldOutRun> judged() {
    return restsOnForecasts() ? forecasts : folds;
  }

  /** An accuracy by leave-one-out, but with the error of the folds where that is larger. */
  public Accuracy refitted(Accuracy left) {
    double square =
        folds.stream()
            .mapToDouble(run -> Math.pow(run.error() / left.rmse(), 2))
            .average()
            .orElse(1);
    return square > 1 && Double.isFinite(square)
        ? new Accuracy(
            left.count(),
            Math.sqrt(square) * left.rmse(),
            1 - square * (1 - left.q2()),
            left.coverage())
        : left;
  }

  /** The share of the judged results that were inside their 95% intervals; NaN with none. */
  public double coverage() {
    return (double) judged().stream().filter(HeldOutRun::inside).count() / judged().size();
  }

  /** Whether more of them missed their intervals than chance explains. */
  public boolean overconfident() {
    return judged().size() > 0
        && (BinomialDistribution.of(judged().size(), 0.05).survivalProbability(misses() - 1)
            < SIGNIFICANCE);
  }

  /**
   * Whether so few missed that the intervals can hardly hold as little as {@link #POOR_COVERAGE}.
   */
  public boolean vouchesForIntervals() {
    return judged().size() > 0
        && BinomialDistribution.of(judged().size(), 1 - POOR_COVERAGE)
                .cumulativeProbability(misses())
            < DOUBT;
  }

  private int misses() {
    return (int) judged().stream().filter(run -> !run.inside()).count();
  }

  /**
   * Keeps only forecasts of the later half of so many runs, since earlier ones were made by a
   * poorer emulator.
   */
  Validation withForecasts(List<HeldOutRun> all, int runs) {
    int kept = Math.min(all.size(), Math.min(MOST_RUNS, Math.max(FEWEST_FORECASTS, runs / 2)));
    return new Validation(
        folds,
        List.copyOf(all.subList(all.size() - kept, all.size())),
        widening,
        noiseShare,
        noisy,
        unhelpfulLevels);
  }

  Validation recalibrated() {
    return new Validation(
        folds, forecasts, widening(forecasts), noiseShare, noisy, unhelpfulLevels);
  }

  /**
   * The factor on the variance under which these results' deviates would have had a mean square of
   * 1.
   */
  public static double widening(List<HeldOutRun> runs) {
    double squares =
        runs.stream()
            .mapToDouble(
                run -> run.widening() * Math.pow(Math.min(run.deviate(), LARGEST_DEVIATE), 2))
            .sum();
    return (PRIOR_RUNS + squares) / (PRIOR_RUNS + runs.size());
  }
}
