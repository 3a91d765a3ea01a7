package dev.sonde.model.acquisition;

import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.space.InputSpace;
import dev.sonde.model.space.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;

/**
 * Picks many runs from one set of candidates, each allowing for those before it. The emulators are
 * asked once; a pick is then a rank-one update of a {@link CandidateCovariance}. Picks seldom raise
 * a score, so only the leaders are scored again (Minoux's lazy greedy rule).
 */
public final class GreedyBatch {
  private static final int CANDIDATES_PER_RUN = 8;
  private static final int FEWEST_CANDIDATES = 384;
  private static final int MOST_CANDIDATES = 1024;

  private static final int MOST_REPEATS = 128;

  /** {@code picks} is how many runs the score allows for. */
  private record Scored(int candidate, double score, int picks) {}

  private static final Comparator<Scored> BEST_FIRST =
      Comparator.comparingDouble((Scored own) -> -own.score).thenComparingInt(Scored::candidate);

  private final AcquisitionContext context;
  private LookaheadScore.Gain gain;

  /** The new points, then any that may be run again. */
  private final double[][] candidates;

  private final int firstRepeat;
  private final double[] weights;
  private final List<CandidateCovariance> covariances;
  private final Map<Integer, PriorityQueue<Scored>> byLevel = new TreeMap<>();
  private final List<double[]> picked = new ArrayList<>();

  private GreedyBatch(
      AcquisitionContext context, LookaheadScore score, double[][] fresh, double[][] repeats) {
    this.context = context;
    gain = score.gain();
    candidates = Points.join(fresh, repeats);
    firstRepeat = fresh.length;
    weights = context.successProbabilities(candidates);
    Arrays.setAll(
        weights,
        c ->
            Math.pow(weights[c], AcquisitionOptimiser.SUCCESS_EXPONENT)
                / (c < firstRepeat ? 1 : RepeatCandidates.SHARE_OF_BEST));
    covariances = score.lookaheads().stream().map(own -> own.among(candidates)).toList();
  }

  /** How many candidates to bring for so many runs. */
  public static int candidates(int count) {
    return Math.max(FEWEST_CANDIDATES, Math.min(MOST_CANDIDATES, CANDIDATES_PER_RUN * count));
  }

  /**
   * Candidates for so many runs, in the region that some points sample: those, and others within
   * about the distance between them. Earlier batches may have used up the points themselves.
   */
  public static double[][] around(double[][] points, int count, UniformRandomProvider rng) {
    double[][] all = new double[candidates(count)][];
    double[][] kept = points.clone();
    ArraySampler.shuffle(rng, kept);
    double[][] parents = Arrays.copyOf(kept, Math.min(kept.length, all.length / 2));
    System.arraycopy(parents, 0, all, 0, parents.length);
    for (int i = parents.length; i < all.length; i++) {
      double[] parent = parents[i % parents.length];
      double gap =
          Math.sqrt(
              Arrays.stream(parents)
                  .mapToDouble(other -> Points.squaredDistance(parent, other))
                  .filter(square -> square > 0)
                  .min()
                  .orElse(0.01));
      all[i] =
          Arrays.stream(
                  Vectors.plus(
                      parent, gap / Math.sqrt(parent.length), Vectors.normal(parent.length, rng)))
              .map(x -> Math.max(0, Math.min(1, x)))
              .toArray();
    }
    return all;
  }

  /**
   * At most so many runs; fewer if the candidates run out.
   *
   * @param anyLevel whether the score is a gain at the top level of fidelity, so that it can be set
   *     against the cost of any level. Otherwise every run is at the top level
   */
  public static List<double[]> of(
      AcquisitionContext context,
      LookaheadScore score,
      double[][] candidates,
      int count,
      boolean anyLevel) {
    InputSpace space = context.space();
    double[][] fresh = space.snapped(candidates).clone();
    space
        .fidelity()
        .ifPresent(
            fidelity ->
                Arrays.setAll(
                    fresh,
                    c -> fidelity.at(anyLevel ? c % fidelity.levels() : fidelity.top(), fresh[c])));
    double[][] repeats = new double[0][];
    boolean onlyRepeats = false;
    if (context.stochastic()) {
      RepeatCandidates earlier = new RepeatCandidates(context);
      onlyRepeats = earlier.areRequired();
      if (onlyRepeats || earlier.areDue()) {
        repeats = earlier.nearest(Points.thinned(fresh, MOST_REPEATS));
      }
    }
    return new GreedyBatch(context, score, onlyRepeats ? new double[0][] : fresh, repeats)
        .pick(count, anyLevel ? context.costs() : Optional.empty());
  }

  private List<double[]> pick(int count, Optional<CostBudget> costs) {
    ToDoubleFunction<LookaheadScore.Effect> first = worth();
    for (int c = 0; c < candidates.length; c++) {
      double[] point = candidates[c];
      byLevel
          .computeIfAbsent(
              costs.map(budget -> budget.fidelity().levelOf(point)).orElse(0),
              level -> new PriorityQueue<>(BEST_FIRST))
          .add(scored(c, first));
    }
    double[][] visited = context.visited();
    while (picked.size() < count) {
      AcquisitionContext now = context.after(picked.toArray(double[][]::new));
      Optional<CostBudget> left = costs.flatMap(any -> now.costs());
      ToDoubleFunction<LookaheadScore.Effect> worth = worth();
      Optional<PriorityQueue<Scored>> best =
          left.map(budget -> budget.choices(now)).orElse(List.of(0)).stream()
              .filter(level -> hasLeader(queue(level), worth, visited))
              .max(
                  Comparator.comparingDouble(
                      level ->
                          queue(level).element().score
                              / left.map(budget -> budget.price(level)).orElse(1.0)))
              .map(this::queue);
      if (best.isEmpty()) {
        break;
      }
      int next = best.get().element().candidate;
      covariances.forEach(covariance -> covariance.pick(next));
      gain = gain.after(means(next));
      picked.add(candidates[next]);
    }
    return picked;
  }

  private PriorityQueue<Scored> queue(int level) {
    return byLevel.computeIfAbsent(level, none -> new PriorityQueue<>(BEST_FIRST));
  }

  /**
   * Brings a candidate that may be run, and whose score is up to date, to the head of the queue.
   */
  private boolean hasLeader(
      PriorityQueue<Scored> queue,
      ToDoubleFunction<LookaheadScore.Effect> worth,
      double[][] visited) {
    while (!queue.isEmpty()) {
      Scored head = queue.element();
      if (head.picks < picked.size()) {
        queue.remove();
        queue.add(scored(head.candidate, worth));
      } else if (head.candidate >= firstRepeat
          || (Points.isNew(candidates[head.candidate], picked.toArray(double[][]::new))
              && Points.isNew(candidates[head.candidate], visited))) {
        return true;
      } else {
        queue.remove();
      }
    }
    return false;
  }

  private ToDoubleFunction<LookaheadScore.Effect> worth() {
    return gain.given(
        covariances.stream().map(CandidateCovariance::siteVariances).toArray(double[][]::new));
  }

  private Scored scored(int candidate, ToDoubleFunction<LookaheadScore.Effect> worth) {
    double score =
        weights[candidate]
            * worth.applyAsDouble(
                new LookaheadScore.Effect(
                    means(candidate),
                    covariances.stream().mapToDouble(own -> own.variance(candidate)).toArray(),
                    covariances.stream()
                        .map(own -> own.shifts(candidate))
                        .toArray(double[][]::new)));
    return new Scored(candidate, Double.isNaN(score) ? 0 : score, picked.size());
  }

  private double[] means(int candidate) {
    return covariances.stream().mapToDouble(own -> own.mean(candidate)).toArray();
  }
}
