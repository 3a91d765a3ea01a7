package dev.sonde.model.structure;

import dev.sonde.model.compute.Parallel;
import dev.sonde.model.emulator.OutputStructure;
import dev.sonde.model.structure.StructureProposals.Kind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A greedy search for an output's structure, in slices. Each round fits what the leader's residuals
 * call for, and the best takes the lead if cross-validation clearly prefers it; so a floor and bad
 * runs, say, are found one after the other. Immutable.
 *
 * @param leader empty until the first fit, which has no structure, is scored
 * @param differentiable the last leader that had neither regimes nor censoring
 * @param open the kinds of structure that are still to be proposed
 * @param waiting this round's fits that have no score yet
 */
record StructureSearch(
    Optional<ScoredFit> leader,
    Optional<ScoredFit> differentiable,
    Set<Kind> open,
    List<Trial> waiting,
    List<Scored> scored) {
  /**
   * A structure must gain this much log score, and this many standard errors more, since it was
   * chosen on the runs that score it.
   */
  private static final double LEAST_GAIN = 3;

  private static final double STANDARD_ERRORS = 1;

  /**
   * {@code kind} is empty for a fit that was not proposed: the first, or the structure that was
   * found on fewer runs.
   */
  record Trial(Optional<Kind> kind, StructuredFit fit) {}

  record Scored(Optional<Kind> kind, ScoredFit fit) {}

  static StructureSearch from(StructuredFit smooth, Optional<StructuredFit> earlier) {
    return new StructureSearch(
        Optional.empty(),
        Optional.empty(),
        kinds(smooth.problem()),
        Stream.concat(Stream.of(smooth), earlier.stream())
            .map(fit -> new Trial(Optional.empty(), fit))
            .toList(),
        List.of());
  }

  /** All kinds but censoring are sought by distances between points, which levels do not have. */
  private static Set<Kind> kinds(FitProblem problem) {
    if (!problem.searches()) {
      return Set.of();
    }
    return problem.settings().categories().isEmpty()
        ? Set.of(Kind.values())
        : Set.of(Kind.CENSORING);
  }

  boolean isOver() {
    return waiting.isEmpty() && scored.isEmpty();
  }

  StructureSearch advance(Parallel parallel) {
    if (waiting.isEmpty()) {
      return decided(parallel);
    }
    Trial trial = waiting.get(0);
    List<Trial> rest = waiting.subList(1, waiting.size());
    if (!trial.fit.isWeighed()) {
      return new StructureSearch(
          leader,
          differentiable,
          open,
          joined(List.of(new Trial(trial.kind, trial.fit.advance(parallel))), rest),
          scored);
    }
    ScoredFit fit = ScoredFit.of(trial.fit, parallel);
    return leader.isEmpty()
        ? ledBy(fit, open, rest, parallel)
        : new StructureSearch(
            leader,
            differentiable,
            open,
            rest,
            joined(scored, List.of(new Scored(trial.kind, fit))));
  }

  private StructureSearch decided(Parallel parallel) {
    ScoredFit standing = leader.orElseThrow();

    List<Scored> confirmed = scored.stream().filter(own -> own.fit.isConfirmed()).toList();
    // An output that has only a few values takes none between them, whatever a ramp would score.
    Optional<Scored> winner =
        confirmed.stream()
            .filter(
                own -> own.kind.equals(Optional.of(Kind.PLATEAUS)) && own.fit.fit().isAllConstant())
            .findFirst()
            .or(
                () ->
                    confirmed.stream()
                        .filter(own -> isPreferred(own.fit, standing))
                        .max(Comparator.comparingDouble(own -> own.fit.gainOver(standing, 0))));
    if (winner.isEmpty()) {
      return new StructureSearch(leader, differentiable, Set.of(), List.of(), List.of());
    }
    Set<Kind> left = new HashSet<>(open);
    // Bad runs may have hidden anything, also each other.
    if (!winner.get().kind.equals(Optional.of(Kind.BAD_RUNS))) {
      left.removeAll(Set.of(Kind.CENSORING, Kind.PLATEAUS));
      winner.get().kind.ifPresent(left::remove);
    }
    return ledBy(winner.get().fit, left, List.of(), parallel);
  }

  /**
   * Censoring has no parameter to choose, and varying noise is to be expected of a noisy output, so
   * any gain will do for those; also for noise that the likelihood leaves in no doubt.
   */
  private static boolean isPreferred(ScoredFit rival, ScoredFit standing) {
    OutputStructure own = rival.fit().structure();

    if (own.setAside().size() > standing.fit().structure().setAside().size()
        && standing.fit().hasLocalFeature()
        && own.regimeCount() == standing.fit().structure().regimeCount()) {
      // A narrow enough window fits any one run. It is a feature only if other runs need it too.
      return standing.gainOver(rival, STANDARD_ERRORS, rival.trusted()) < LEAST_GAIN;
    }
    boolean expected =
        own.regimes() == null
            && own.setAside().equals(standing.fit().structure().setAside())
            && (own.noise() == null || standing.isNoisy() || rival.hasClearNoise());
    return expected
        ? rival.gainOver(standing, 0) > 0
        : rival.gainOver(standing, STANDARD_ERRORS) > LEAST_GAIN;
  }

  private StructureSearch ledBy(
      ScoredFit fit, Set<Kind> kinds, List<Trial> others, Parallel parallel) {
    List<Trial> trials = new ArrayList<>(others);
    if (!kinds.isEmpty()) {
      StructureProposals proposals = new StructureProposals(fit, parallel);
      List<Kind> ordered = kinds.stream().sorted().toList();
      parallel
          .map(
              ordered.size(),
              k ->
                  proposals.of(ordered.get(k)).stream()
                      .map(own -> new Trial(Optional.of(ordered.get(k)), own))
                      .toList())
          .forEach(trials::addAll);
    }
    OutputStructure structure = fit.fit().structure();
    return new StructureSearch(
        Optional.of(fit),
        structure.differentiable() ? Optional.of(fit) : differentiable,
        kinds,
        trials,
        List.of());
  }

  private static <T> List<T> joined(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
