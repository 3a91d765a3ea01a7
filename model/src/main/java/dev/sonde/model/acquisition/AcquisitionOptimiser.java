package dev.sonde.model.acquisition;

import dev.sonde.model.space.Fidelity;
import dev.sonde.model.space.InputSpace;
import dev.sonde.model.space.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * Maximises a criterion's score: over a spread of candidates, then in shrinking steps around the
 * best few. It discounts points that may fail, and returns one that was visited only as one of a
 * stochastic study's {@link RepeatCandidates}.
 */
public final class AcquisitionOptimiser {
  private static final int ROUNDS = 6;
  private static final int PARENTS = 3;
  private static final int CHILDREN = 36;

  /** The error is largest where runs fail, so the chance of success must weigh heavily. */
  public static final double SUCCESS_EXPONENT = 4;

  private record Scored(double[] point, double score) {}

  private final AcquisitionContext context;
  private final double[][] visited;
  private final Function<double[][], double[]> score;

  /** Moves points to the level of fidelity that is being searched. */
  private final UnaryOperator<double[][]> toLevel;

  /** Scores must not be negative. */
  public AcquisitionOptimiser(AcquisitionContext context, Function<double[][], double[]> score) {
    this(context, score, context.space().fidelity().map(Fidelity::top).orElse(0));
  }

  private AcquisitionOptimiser(
      AcquisitionContext context, Function<double[][], double[]> score, int level) {
    Optional<Fidelity> fidelity = context.space().fidelity();
    toLevel = points -> fidelity.map(own -> own.at(level, points)).orElse(points);
    this.context = context;
    this.visited = context.visited();
    this.score = score;
  }

  /** Half follow the inputs' distributions, and half are uniform, to reach the tails. */
  public static double[][] spread(
      AcquisitionContext context, int count, UniformRandomProvider rng) {
    double[][] points = Points.sobol(count, context.space().dimension(), rng);
    return Points.join(
        context.space().distribute(Arrays.copyOf(points, count / 2)),
        Arrays.copyOfRange(points, count / 2, count));
  }

  /** The best of the candidates, or a repeat within their {@code region}. */
  public double[] among(double[][] candidates, Predicate<double[]> region) {
    return newOrRepeat(start(candidates), region, candidates[0]);
  }

  /**
   * As {@link #around}, at the level of fidelity that scores most for its cost. The score must be a
   * gain at the top level.
   */
  public double[] forItsCost(double[][] candidates, UniformRandomProvider rng) {
    if (context.costs().isEmpty()) {
      return around(candidates, rng);
    }
    CostBudget budget = context.costs().get();
    return budget.choices(context).stream()
        .map(
            level -> {
              double[] best =
                  new AcquisitionOptimiser(context, score, level).around(candidates, rng);
              double gain =
                  ranked(List.of(), new double[][] {best}).findFirst().orElseThrow().score();
              return new Scored(best, gain / budget.price(budget.fidelity().levelOf(best)));
            })
        .max(Comparator.comparingDouble(Scored::score))
        .orElseThrow()
        .point();
  }

  /** At the top level of any fidelity. */
  public double[] around(double[][] candidates, UniformRandomProvider rng) {
    ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(rng);
    int dimension = context.space().dimension();
    List<Scored> best = start(candidates);
    double radius = 0.4 * Math.pow(candidates.length, -1.0 / dimension);
    for (int round = 0; round < ROUNDS && !best.isEmpty(); round++, radius *= 0.75) {
      double[][] children = new double[CHILDREN][dimension];
      for (int i = 0; i < CHILDREN; i++) {
        double[] parent = best.get(i % best.size()).point();
        for (int k = 0; k < dimension; k++) {
          children[i][k] = Math.max(0, Math.min(1, parent[k] + radius * normal.sample()));
        }
      }
      best = best(best, children);
    }
    return newOrRepeat(best, anywhere -> true, candidates[0]);
  }

  /** {@code fallback} is for when every candidate has been run. */
  private double[] newOrRepeat(List<Scored> best, Predicate<double[]> region, double[] fallback) {
    if (!context.stochastic()) {
      return best.isEmpty() ? fallback : best.get(0).point();
    }
    RepeatCandidates repeats = new RepeatCandidates(context);
    Optional<Scored> bestNew = best.stream().findFirst();
    boolean optional = bestNew.isPresent() && !repeats.areRequired();
    if (optional && !repeats.areDue()) {
      return bestNew.get().point();
    }
    double[][] candidates =
        Arrays.stream(repeats.candidates(bestNew.map(Scored::point)))
            .filter(region)
            .filter(point -> Arrays.equals(point, toLevel.apply(new double[][] {point})[0]))
            .toArray(double[][]::new);
    // Strictly above, so that a criterion which scores every point 0 explores.
    return ranked(List.of(), candidates)
        .findFirst()
        .filter(
            repeat ->
                !optional
                    || repeat.score() > RepeatCandidates.SHARE_OF_BEST * bestNew.get().score())
        .or(() -> bestNew)
        .map(Scored::point)
        .orElse(fallback);
  }

  /**
   * Where every input has levels, the candidates may all have been run; any other point will do.
   */
  private List<Scored> start(double[][] candidates) {
    List<Scored> best = best(List.of(), candidates);
    InputSpace space = context.space();
    // These keep their levels of fidelity, since one level may have no point left.
    return best.isEmpty() && Double.isFinite(space.size())
        ? bestAsTheyAre(
            List.of(),
            LongStream.range(0, (long) space.size())
                .mapToObj(space::point)
                .filter(point -> Points.isNew(point, visited))
                .limit(CHILDREN)
                .toArray(double[][]::new))
        : best;
  }

  private List<Scored> best(List<Scored> known, double[][] anywhere) {
    return bestAsTheyAre(known, toLevel.apply(anywhere));
  }

  private List<Scored> bestAsTheyAre(List<Scored> known, double[][] anywhere) {
    return ranked(known, context.space().snapped(anywhere))
        .filter(scored -> Points.isNew(scored.point(), visited))
        .limit(PARENTS)
        .toList();
  }

  /** The best first; those that tie keep their order. */
  private Stream<Scored> ranked(List<Scored> known, double[][] candidates) {
    if (candidates.length == 0) {
      return known.stream();
    }
    double[] scores = score.apply(candidates);
    double[] chances = context.successProbabilities(candidates);
    List<Scored> all = new ArrayList<>(known);
    for (int i = 0; i < candidates.length; i++) {
      double value = scores[i] * Math.pow(chances[i], SUCCESS_EXPONENT);
      all.add(new Scored(candidates[i], Double.isNaN(value) ? 0 : value));
    }
    return all.stream().sorted(Comparator.comparingDouble(Scored::score).reversed());
  }

  /** Moves about a twelfth of each input's values onto each of its faces, where the error peaks. */
  static double[][] reachingFaces(double[][] points) {
    return Arrays.stream(points)
        .map(
            point ->
                Arrays.stream(point).map(x -> Math.max(0, Math.min(1, 1.2 * x - 0.1))).toArray())
        .toArray(double[][]::new);
  }

  /** For a {@link GreedyBatch} of so many runs, which has no search to take it to the faces. */
  static double[][] spreadForBatch(
      AcquisitionContext context, int count, UniformRandomProvider rng) {
    int size = GreedyBatch.candidates(count);
    return Points.join(
        spread(context, size - size / 3, rng),
        reachingFaces(Points.sobol(size / 3, context.space().dimension(), rng)));
  }
}
