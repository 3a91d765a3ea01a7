package dev.sonde.goals.calibrate.problem;

import dev.sonde.model.emulator.OutputScale;
import dev.sonde.model.emulator.OutputTransform;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.linalg.Ranking;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * All the measurements of one output.
 *
 * @param index among the scalar outputs, or among the fields
 * @param conditions the distinct ones, as points of the unit cube with every parameter at ½
 * @param coordinates of a field's cells, by axis; none for a scalar
 */
public record MeasuredOutput(
    String name,
    boolean isField,
    int index,
    double[][] conditions,
    List<Reading> readings,
    MeasurementNoise noise,
    double[][] coordinates) {
  /**
   * Proportional noise is never below that of this share of the largest value, lest a 0 be taken as
   * exact.
   */
  private static final double LEAST_SHARE = 0.01;

  /**
   * One measured value.
   *
   * @param condition the index of its conditions
   * @param cell 0 for a scalar
   * @param line of the table of observations; 0 if there is none
   */
  public record Reading(int condition, int cell, int line, double value) {}

  public MeasuredOutput with(MeasurementNoise other) {
    return new MeasuredOutput(name, isField, index, conditions, readings, other, coordinates);
  }

  public int cells() {
    return isField ? coordinates[0].length : 1;
  }

  public double[] values() {
    return readings.stream().mapToDouble(Reading::value).toArray();
  }

  /**
   * The standard deviation of a measurement, as a function of the true value. For unknown noise it
   * is the {@link #spread}, of which the noise is then a multiple.
   */
  public DoubleUnaryOperator noiseSd() {
    double spread = spread();
    double least = LEAST_SHARE * Arrays.stream(values()).map(Math::abs).max().orElseThrow();
    return switch (noise.kind()) {
      case KNOWN -> truth -> noise.size();
      case PROPORTIONAL -> truth -> noise.size() * Math.max(least, Math.abs(truth));
      case UNKNOWN -> truth -> spread;
    };
  }

  /**
   * The scale of the priors of unknown noise and of the discrepancy: the values' standard
   * deviation, or else their size.
   */
  public double spread() {
    TrainingSet all = new TrainingSet(new double[readings.size()][], values());
    double own =
        all.isConstant()
            ? Math.abs(all.values()[0])
            : OutputScale.of(OutputTransform.NONE, all.values()).slope(0);
    double known = noise.kind() == MeasurementNoise.Kind.KNOWN ? 10 * noise.size() : 0;
    return Math.max(own, known) > 0 ? Math.max(own, known) : 1;
  }

  /**
   * The indices of the readings along a path through neighbouring conditions; a field's in the
   * order of its cells.
   */
  public int[] path() {
    double[] ranks = new double[conditions.length];
    Set<Integer> left =
        IntStream.range(0, ranks.length).boxed().collect(Collectors.toCollection(TreeSet::new));
    double[] here = new double[conditions[0].length];
    for (int rank = 0; !left.isEmpty(); rank++) {
      double[] from = here;
      int next =
          Collections.min(
              left, Comparator.comparingDouble(c -> Points.squaredDistance(from, conditions[c])));
      left.remove(next);
      ranks[next] = rank;
      here = conditions[next];
    }
    return Ranking.ascending(
        readings.stream().mapToDouble(reading -> ranks[reading.condition]).toArray());
  }
}
