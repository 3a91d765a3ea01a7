package dev.sonde.model.structure;

import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Looks for jumps and kinks. {@link TrialSplits} are refined a little, and the best of them fully;
 * then each regime is split again in the same way, and regimes are merged, for as long as that
 * finds another regime or gains much.
 */
final class RegimeSearch {
  /**
   * The search takes hundreds of fits, so it sees at most this many points. The others then join
   * the regimes that explain them.
   */
  static final int MOST_POINTS = 200;

  private static final int MOST_REGIMES = 6;
  private static final int FIRST_ROUNDS = 2;
  private static final int FINALISTS = 3;
  private static final int FINAL_ROUNDS = 8;

  private final SearchData data;
  private final NeighbourVotes votes;
  private final Seed seed;
  private final Parallel parallel;

  private RegimeSearch(SearchData data, Seed seed, Parallel parallel) {
    this.data = data;
    this.seed = seed;
    this.parallel = parallel;
    votes = new NeighbourVotes(data);
  }

  /** More regimes than these, if that explains the results better. */
  static Optional<TrialPartition> of(List<SubsetFit> regimes, Seed seed, Parallel parallel) {
    RegimeSearch search = new RegimeSearch(regimes.get(0).data(), seed, parallel);
    TrialPartition start = TrialPartition.of(regimes, search.votes);
    TrialPartition best = start;
    for (int round = 0; round < MOST_REGIMES; round++) {
      TrialPartition next = search.merged(search.split(best));

      boolean promising =
          next.regimes().size() != best.regimes().size()
              || next.score() > best.score() + search.data.size() / 4.0;
      best = next;
      if (!promising) {
        break;
      }
    }
    return best.regimes().size() > start.regimes().size() ? Optional.of(best) : Optional.empty();
  }

  private TrialPartition split(TrialPartition partition) {
    List<Supplier<List<SubsetFit>>> trials = new ArrayList<>();
    for (SubsetFit regime : partition.regimes()) {
      List<SubsetFit> others =
          partition.regimes().stream().filter(other -> !other.equals(regime)).toList();
      for (List<int[]> groups : TrialSplits.of(regime, seed, parallel)) {
        if (others.size() + groups.size() <= MOST_REGIMES) {
          trials.add(
              () ->
                  Stream.concat(
                          others.stream(), groups.stream().map(group -> SubsetFit.of(data, group)))
                      .toList());
        }
      }
    }
    List<TrialPartition> finalists =
        parallel
            .map(
                trials.size(),
                t -> TrialPartition.of(trials.get(t).get(), votes).refined(FIRST_ROUNDS, votes))
            .stream()
            .sorted(Comparator.comparingDouble(trial -> -trial.score()))
            .limit(FINALISTS)
            .toList();
    return best(partition, parallel.map(finalists.size(), f -> polished(finalists.get(f))));
  }

  /** Fresh starts let a regime that has lost its wrong runs find that it is smooth. */
  private TrialPartition polished(TrialPartition rough) {
    TrialPartition refined = rough.refined(FINAL_ROUNDS, votes);
    List<SubsetFit> afresh =
        refined.regimes().stream().map(regime -> regime.refittedOn(regime.members())).toList();
    return best(refined, List.of(TrialPartition.of(afresh, votes).refined(FINAL_ROUNDS, votes)));
  }

  /** One function may have been found twice, in different places. */
  private TrialPartition merged(TrialPartition partition) {
    List<SubsetFit> regimes = partition.regimes();
    int count = regimes.size();
    if (count < 3) {
      return partition;
    }
    int[] pairs =
        IntStream.range(0, count * count).filter(pair -> pair / count < pair % count).toArray();
    TrialPartition best =
        best(
            partition,
            parallel.map(
                pairs.length,
                p -> {
                  SubsetFit first = regimes.get(pairs[p] / count);
                  SubsetFit second = regimes.get(pairs[p] % count);
                  SubsetFit both =
                      first.refittedOn(
                          IntStream.concat(
                                  Arrays.stream(first.members()), Arrays.stream(second.members()))
                              .sorted()
                              .toArray());
                  return TrialPartition.of(
                          regimes.stream()
                              .filter(other -> !other.equals(second))
                              .map(other -> other.equals(first) ? both : other)
                              .toList(),
                          votes)
                      .refined(FIRST_ROUNDS + 1, votes);
                }));
    return best.regimes().size() < count ? merged(best) : best;
  }

  private static TrialPartition best(TrialPartition standing, List<TrialPartition> rivals) {
    return rivals.stream()
        .reduce(standing, (best, rival) -> rival.score() > best.score() ? rival : best);
  }
}
