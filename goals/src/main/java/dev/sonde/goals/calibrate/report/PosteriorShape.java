package dev.sonde.goals.calibrate.report;

import dev.sonde.config.text.TextFormat;
import dev.sonde.goals.calibrate.posterior.CalibrationAnswer;
import dev.sonde.goals.calibrate.problem.CalibrationProblem;
import dev.sonde.model.emulator.OutputScale;
import dev.sonde.model.emulator.OutputTransform;
import dev.sonde.model.linalg.Ranking;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.mcmc.DrawSummary;
import dev.sonde.model.space.Category;
import dev.sonde.model.space.Input;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * What a posterior's draws show beyond their summaries. It goes by their positions, in which each
 * prior is uniform.
 */
final class PosteriorShape {
  /**
   * A parameter is identified if its posterior is this far from its prior, as a Kullback-Leibler
   * divergence over so many bins.
   */
  private static final double LEAST_DIVERGENCE = 0.2;

  private static final int BINS = 8;

  /** Two parameters are confounded if their correlation is stronger than this. */
  private static final double CONFOUNDED = 0.95;

  /**
   * A posterior presses on an end if this share of it lies in the last share of the prior, thinning
   * away from the end.
   */
  private static final double PRESSING = 0.15;

  private static final double EDGE = 0.02;

  /** Unknown noise stays unknown if its 95% interval spans this factor. */
  private static final double OPEN_NOISE = 100;

  /** Or with fewer measurements than this beyond one for each parameter. */
  private static final int FEWEST_SPARE = 2;

  /**
   * Draws fall in separate groups if a gap is this share of their span, leaving out the outermost
   * share at each end.
   */
  private static final double GAP = 0.25;

  private static final double OUTERMOST = 0.03;

  private final CalibrationProblem problem;
  private final CalibrationAnswer answer;

  /** By reported coordinate and draw. */
  private final double[][] columns;

  PosteriorShape(CalibrationProblem problem, CalibrationAnswer answer) {
    this.problem = problem;
    this.answer = answer;
    double[][] positions = answer.positions();
    // Under a copula a coordinate of a position is not one parameter's probability.
    double[][] own = problem.parameterSpace().copula().correlate(positions);
    columns =
        Arrays.stream(problem.reported())
            .mapToObj(k -> Arrays.stream(own).mapToDouble(position -> position[k]).toArray())
            .toArray(double[][]::new);
  }

  boolean isIdentified(int k) {
    double[] shares = new double[BINS];
    Arrays.stream(columns[k])
        .forEach(
            probability -> shares[Category.indexAt(probability, BINS)] += 1.0 / columns[k].length);
    return Arrays.stream(shares)
            .filter(share -> share > 0)
            .map(share -> share * Math.log(share * BINS))
            .sum()
        > LEAST_DIVERGENCE;
  }

  /** Sentences that describe the posterior, and do not cast doubt on it. */
  List<String> notes() {
    List<String> notes = new ArrayList<>();
    List<String> open =
        IntStream.range(0, problem.parameterCount())
            .filter(k -> !isIdentified(k))
            .mapToObj(this::name)
            .toList();
    if (!open.isEmpty()) {
      notes.add(
          "The measurements do not identify %s: the posterior is much like the prior."
              .formatted(TextFormat.list(open)));
    }
    List<String> pairs = new ArrayList<>();
    for (int b : ordered()) {
      for (int a : ordered()) {
        if (a < b && Math.abs(correlation(a, b)) > CONFOUNDED) {
          pairs.add(
              "%s with %s (correlation %s)"
                  .formatted(name(a), name(b), TextFormat.rounded(correlation(a, b), 3)));
        }
      }
    }
    if (!pairs.isEmpty()) {
      notes.add(
          "They fix only a combination of %s; use the joint draws."
              .formatted(String.join(", and of ", pairs.stream().limit(5).toList())));
    }
    Arrays.stream(ordered())
        .mapToObj(this::groups)
        .flatMap(Optional::stream)
        .findFirst()
        .ifPresent(notes::add);
    return notes;
  }

  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    for (int k : ordered()) {
      for (int end = 0; end < 2 && !hasFewLevels(k); end++) {
        int at = end;
        double[] distances =
            Arrays.stream(columns[k])
                .map(probability -> Math.abs(probability - at))
                .sorted()
                .toArray();
        double median = distances[distances.length / 2];
        // A narrow peak that merely lies near the end has thinned out before it gets there.
        if (distances[(int) (PRESSING * distances.length)] < EDGE
            && (distances[distances.length / 20] < 0.3 * median || median < EDGE / 10)) {
          warnings.add(
              "The posterior of %s presses on the %s end of its range or prior, so the measurements may call for a value beyond it. Widen that, or look for a fault in the model or the units."
                  .formatted(name(k), end == 0 ? "lower" : "upper"));
        }
      }
    }
    int spare =
        problem.outputs().stream().mapToInt(output -> output.readings().size()).sum()
            - problem.parameterCount();
    for (int k = problem.parameterCount(); k < columns.length; k++) {
      DrawSummary noise = answer.estimates().get(k);
      if (spare < FEWEST_SPARE
          || noise.q975() > OPEN_NOISE * noise.q025()
          || DrawSummary.of("", columns[k]).median() < EDGE) {
        warnings.add(
            "The measurements are too few or too alike to tell %s, so the intervals rest on its prior; give its standard deviation."
                .formatted(noise.name()));
      }
    }
    return warnings;
  }

  /** Then the last level alone fills the edge of the prior. */
  private boolean hasFewLevels(int k) {
    return input(k).levels().filter(levels -> levels.count() < 1 / EDGE).isPresent();
  }

  private Optional<String> groups(int k) {
    double[] sorted = Arrays.stream(columns[k]).sorted().toArray();
    int first = (int) (OUTERMOST * sorted.length);
    int last = sorted.length - 1 - first;
    int cut =
        Ranking.ascending(IntStream.range(first, last).toArray(), i -> sorted[i] - sorted[i + 1])[
            0];
    if (!(sorted[cut + 1] - sorted[cut] > GAP * (sorted[last] - sorted[first]))) {
      return Optional.empty();
    }
    IntFunction<String> value =
        i -> TextFormat.rounded(input(k).fromUnit(input(k).unitQuantile(sorted[i])), 3);
    return Optional.of(
        "The posterior has separate modes, so its means mislead: %s of it has %s near %s, and the rest near %s."
            .formatted(
                TextFormat.percent((cut + 1.0) / sorted.length),
                name(k),
                value.apply(cut / 2),
                value.apply((cut + sorted.length) / 2)));
  }

  private double correlation(int a, int b) {
    return Vectors.dot(scores(a), scores(b)) / columns[a].length;
  }

  private double[] scores(int k) {
    return OutputScale.of(OutputTransform.NONE, columns[k]).toLatent(columns[k]);
  }

  private int[] ordered() {
    return IntStream.range(0, problem.parameterCount())
        .filter(k -> input(k).category().isEmpty())
        .toArray();
  }

  private Input input(int k) {
    return problem.parameterSpace().inputs().get(k);
  }

  private String name(int k) {
    return answer.estimates().get(k).name();
  }
}
