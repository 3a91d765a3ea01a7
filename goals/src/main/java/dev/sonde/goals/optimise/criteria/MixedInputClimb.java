package dev.sonde.goals.optimise.criteria;

import dev.sonde.model.mcmc.LogDensity;
import dev.sonde.model.optimisation.Lbfgs;
import dev.sonde.model.space.Input;
import dev.sonde.model.space.InputSpace;
import dev.sonde.model.space.Levels;
import dev.sonde.model.space.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Climbs a score from one point. Inputs with an order go by the gradient, as if they had no levels;
 * they are then rounded, and inputs with levels are changed one at a time while that gains.
 */
public final class MixedInputClimb {
  private static final int MOST_STEPS = 60;
  private static final int MOST_CHANGES = 4;
  private static final double TOLERANCE = 0.003;

  /** The blurs that a climb goes through before the score itself, if it is to follow cliffs. */
  private static final double[] BLURS = {3e-2, 3e-3, 3e-4, 3e-5, 3e-6};

  private static final double STEP_PER_BLUR = 100;

  /** With no blur, steps start at the distance to the nearest run, within these limits. */
  private static final double LEAST_STEP = 1e-4;

  private static final double GREATEST_STEP = 0.1;

  public record Peak(double[] point, double score) {}

  private final InputSpace space;
  private final double[][] runs;
  private final LogScore score;
  private final int[] levelled;

  public MixedInputClimb(InputSpace space, double[][] runs, LogScore score) {
    this.space = space;
    this.runs = runs;
    this.score = score;
    levelled =
        Arrays.stream(space.varied())
            .filter(k -> space.inputs().get(k).levels().isPresent())
            .toArray();
  }

  public Peak at(double[] point) {
    LogValue value = score.at(point, false, 0);
    return new Peak(point, value.isZero() ? Double.NEGATIVE_INFINITY : value.log());
  }

  public Peak from(double[] start, boolean blurred) {
    double[] relaxed = climbed(start, blurred, input -> input.category().isEmpty());
    if (levelled.length == 0) {
      return at(relaxed);
    }
    Peak best = continuous(space.snapped(relaxed)[0], blurred);
    for (int change = 0; change < MOST_CHANGES; change++) {
      // Another level may pay only once the other inputs have followed it.
      Peak next =
          neighbours(best.point).stream()
              .map(this::at)
              .sorted(bestFirst())
              .limit(3)
              .map(peak -> continuous(peak.point, blurred))
              .min(bestFirst())
              .orElse(best);
      if (!(next.score > best.score)) {
        break;
      }
      best = next;
    }
    return best;
  }

  static Comparator<Peak> bestFirst() {
    return Comparator.comparingDouble(Peak::score).reversed();
  }

  private Peak continuous(double[] start, boolean blurred) {
    return at(climbed(start, blurred, input -> input.levels().isEmpty()));
  }

  /** With one input at another level: any, for a category, and else the next on either side. */
  List<double[]> neighbours(double[] point) {
    List<double[]> neighbours = new ArrayList<>();
    for (int k : levelled) {
      Input input = space.inputs().get(k);
      Levels levels = input.levels().orElseThrow();
      double value = input.fromUnit(point[k]);
      DoubleStream others;
      if (input.isInteger()) {
        others = DoubleStream.of(value - 1, value + 1).filter(input::contains);
      } else {
        List<Double> all = LongStream.range(0, levels.count()).mapToObj(levels::value).toList();
        int here = all.indexOf(value);
        others =
            IntStream.range(0, all.size())
                .filter(i -> input.category().isPresent() ? i != here : Math.abs(i - here) == 1)
                .mapToDouble(all::get);
      }
      others.forEach(
          other -> {
            double[] moved = point.clone();
            moved[k] = input.toUnit(other);
            neighbours.add(moved);
          });
    }
    return neighbours;
  }

  private double[] climbed(double[] start, boolean blurred, Predicate<Input> moves) {
    int[] free =
        IntStream.range(0, start.length).filter(k -> moves.test(space.inputs().get(k))).toArray();
    double[] point = start;
    for (double blur : blurred ? BLURS : new double[0]) {
      point = new Slice(point, free, blur, Math.min(GREATEST_STEP, STEP_PER_BLUR * blur)).top();
    }
    double step =
        blurred
            ? STEP_PER_BLUR * BLURS[BLURS.length - 1]
            : Math.max(LEAST_STEP, Math.min(GREATEST_STEP, Points.gap(start, runs)));
    return new Slice(point, free, 0, step).top();
  }

  /** The score along some inputs, in multiples of a step from a start. */
  private final class Slice implements LogDensity {
    private final double[] start;
    private final int[] free;
    private final double blur;
    private final double step;
    private final double[] lower;
    private final double[] upper;

    Slice(double[] start, int[] free, double blur, double step) {
      this.start = start;
      this.free = free;
      this.blur = blur;
      this.step = step;
      lower = Arrays.stream(free).mapToDouble(k -> -start[k] / step).toArray();
      upper = Arrays.stream(free).mapToDouble(k -> (1 - start[k]) / step).toArray();
    }

    double[] top() {
      return point(
          Lbfgs.from(this, new double[free.length]).climb(MOST_STEPS, TOLERANCE).position());
    }

    private double[] point(double[] position) {
      double[] point = start.clone();
      for (int i = 0; i < free.length; i++) {
        point[free[i]] =
            position[i] <= lower[i]
                ? 0
                : position[i] >= upper[i] ? 1 : start[free[i]] + step * position[i];
      }
      return point;
    }

    @Override
    public double[] lower() {
      return lower;
    }

    @Override
    public double[] upper() {
      return upper;
    }

    @Override
    public double at(double[] position, double[] gradient) {
      LogValue value = score.at(point(position), true, blur);
      Arrays.setAll(
          gradient, i -> value.gradient().length == 0 ? 0 : step * value.gradient()[free[i]]);
      return value.isZero() ? Double.NEGATIVE_INFINITY : value.log();
    }
  }
}
