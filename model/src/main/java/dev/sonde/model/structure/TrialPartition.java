package dev.sonde.model.structure;

import dev.sonde.model.emulator.OutputStructure;
import dev.sonde.model.emulator.Regimes.Border;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * A trial split of the points into regimes, each with a quick fit, and how well that explains the
 * results.
 *
 * @param likeliest the regime that each point would best be in, or {@link
 *     OutputStructure#SET_ASIDE}
 * @param score the leave-one-out log-density of the results, less a price for each regime
 */
record TrialPartition(List<SubsetFit> regimes, Border border, int[] likeliest, double score) {
  static final int FEWEST_POINTS = 4;

  /**
   * A regime costs this much log-density, and one more for each input, since its hyper-parameters
   * and its points were chosen on the runs.
   */
  private static final double REGIME_PRICE = 4;

  /** With the border under which the fits explain the results best. */
  static TrialPartition of(List<SubsetFit> regimes, NeighbourVotes votes) {
    SearchData data = regimes.get(0).data();
    double[][] logShares = votes.logShares(regimes);
    TrialPartition best = null;
    for (Border border : Border.values()) {
      int[] likeliest = new int[data.size()];
      double score =
          -regimes.size() * (REGIME_PRICE + data.runs().dimension())
              - labelPrice(regimes.stream().mapToInt(regime -> regime.members().length).toArray());
      for (int i = 0; i < likeliest.length; i++) {
        double top = SearchData.STRAY;
        likeliest[i] = OutputStructure.SET_ASIDE;
        for (int k = 0; k < regimes.size(); k++) {
          double own =
              regimes.get(k).logDensity(i)
                  + (border == Border.JUMP
                      ? logShares[i][k]
                      : logChanceOfWinning(regimes, k, i, border));
          if (own > top) {
            top = own;
            likeliest[i] = k;
          }
        }
        score += top;
      }
      best =
          best == null || score > best.score
              ? new TrialPartition(regimes, border, likeliest, score)
              : best;
    }
    return Objects.requireNonNull(best);
  }

  /**
   * What sorting runs into regimes of these sizes can gain from their results alone, even if those
   * are pure noise: the entropy of the labels. Leave-one-out does not see it, since the other runs'
   * labels were chosen with the run that is left out.
   */
  static double labelPrice(int[] sizes) {
    double total = Arrays.stream(sizes).sum();
    return Arrays.stream(sizes).mapToDouble(size -> size * Math.log(total / size)).sum();
  }

  /**
   * At a kink, a result comes from one regime only if every other regime's function is beyond it.
   */
  private static double logChanceOfWinning(
      List<SubsetFit> regimes, int regime, int point, Border border) {
    double sum = 0;
    for (int rival = 0; rival < regimes.size(); rival++) {
      sum +=
          rival == regime ? 0 : regimes.get(rival).logChanceBeyond(point, border == Border.LEAST);
    }
    return sum;
  }

  /**
   * The best partition on the way, when points move to their likeliest regimes and those are
   * refitted, at most so many times.
   */
  TrialPartition refined(int rounds, NeighbourVotes votes) {
    TrialPartition best = this;
    TrialPartition now = this;
    for (int round = 0; round < rounds && !now.isStable(); round++) {
      List<SubsetFit> next = new ArrayList<>();
      for (int k = 0; k < now.regimes.size(); k++) {
        int[] members = now.likeliestIn(k);
        if (members.length >= FEWEST_POINTS) {
          next.add(now.regimes.get(k).on(members));
        }
      }
      if (next.isEmpty()) {
        break;
      }
      now = of(next, votes);
      best = now.score > best.score ? now : best;
    }
    return best;
  }

  private boolean isStable() {
    return IntStream.range(0, regimes.size())
        .allMatch(k -> Arrays.equals(likeliestIn(k), regimes.get(k).members()));
  }

  int[] likeliestIn(int regime) {
    return IntStream.range(0, likeliest.length).filter(i -> likeliest[i] == regime).toArray();
  }
}
