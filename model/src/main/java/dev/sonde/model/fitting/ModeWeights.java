package dev.sonde.model.fitting;

import dev.sonde.model.compute.Parallel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The structures that a mixture keeps, weighed and calibrated by how they predict unseen runs.
 * Folds are refitted only after a full search; in between, the optimism that they measured is
 * carried on.
 *
 * @param modes the heaviest first
 * @param mixtureFactor see {@link MixtureCalibration}
 * @param allowsForLuck false for a field's modes, whose errors are checked together
 * @param folds present if they were refitted to the present runs
 */
record ModeWeights(
    List<PosteriorMode> modes,
    double mixtureFactor,
    boolean allowsForLuck,
    Optional<CrossValidation> folds) {
  /** A lighter structure is left out. */
  private static final double LEAST_WEIGHT = 0.01;

  /** The power of its mode's optimism that a sample of the hyper-parameters keeps. */
  private static final double SAMPLED_OPTIMISM = 0.5;

  private static final double LUCK = 3;
  private static final double MOST_PER_RUN = 0.7;

  /** Of a search that has settled. {@code refit} is false where folds would cost too much. */
  static ModeWeights of(
      ModeSearch search, Optional<ModeWeights> earlier, boolean refit, Parallel parallel) {
    FittingData data = search.data();
    List<PosteriorMode> found = search.result(parallel);
    if (!refit
        || data.size() < CrossValidation.FEWEST_POINTS
        || data.size() > CrossValidation.mostPoints(search.settings())
        || found.get(0).posterior().size() == 0) {
      return new ModeWeights(heaviest(found, data), 1, refit, Optional.empty());
    }
    if (!search.isFresh() && earlier.isPresent()) {
      return new ModeWeights(
          heaviest(
              PosteriorMode.weighed(
                  found.stream().map(earlier.get()::withMeasuredOptimism).toList()),
              data),
          earlier.get().mixtureFactor,
          true,
          Optional.empty());
    }
    List<PosteriorMode> tried = new ArrayList<>(heaviest(found, data));
    // A ridge or a local feature may flatter itself so much that it has pushed out every stationary
    // rival.
    found.stream()
        .filter(mode -> mode.structure().isStationary())
        .limit(3)
        .filter(mode -> !tried.contains(mode))
        .forEach(tried::add);
    // So may co-kriging, beside the top level by itself; or the other way round.
    for (boolean uncoupled : List.of(false, true)) {
      found.stream()
          .filter(mode -> mode.structure().uncoupled() == uncoupled)
          .limit(2)
          .filter(
              mode ->
                  !tried.contains(mode) && search.settings().categories().fidelity().isPresent())
          .forEach(tried::add);
    }
    CrossValidation folds = CrossValidation.of(tried, search.settings(), data, parallel);
    int[] all = IntStream.range(0, data.size()).toArray();
    List<LooScore> scores = folds.scores(all);
    List<PosteriorMode> measured =
        IntStream.range(0, tried.size())
            .mapToObj(m -> tried.get(m).with(optimism(scores.get(m), tried.get(m).looScore())))
            .toList();
    return new ModeWeights(
        heaviest(PosteriorMode.weighed(measured), data),
        folds.mixtureFactor(all),
        true,
        Optional.of(folds));
  }

  private static LooScore optimism(LooScore refitted, LooScore held) {
    double ratio = refitted.error() / held.error();
    return new LooScore(ratio > 0 ? ratio : 1, refitted.meanSquaredZ() / held.meanSquaredZ());
  }

  private PosteriorMode withMeasuredOptimism(PosteriorMode mode) {
    return modes.stream()
        .filter(old -> old.structure().equals(mode.structure()))
        .findFirst()
        .map(old -> mode.with(old.optimism()))
        .orElse(mode);
  }

  private static List<PosteriorMode> heaviest(List<PosteriorMode> modes, FittingData data) {
    return modes.stream()
        .filter(mode -> mode.weight() >= Math.min(LEAST_WEIGHT, modes.get(0).weight()))
        .limit(ModeSearch.mostStructures(data.size()))
        .toList();
  }

  /**
   * Of dozens of structures, one may suit a few runs by luck, and no fold of those runs can show
   * it. On benchmarks' suite the variance that this hides grows with the square of the parameters
   * for each run.
   */
  private double luck(PosteriorMode mode) {
    double perRun = mode.posterior().parametersPerRun();
    return allowsForLuck ? Math.exp(LUCK * Math.pow(Math.min(perRun, MOST_PER_RUN), 2)) : 1;
  }

  /**
   * The factor on a structure's variance. A sample of its hyper-parameters is wider than their
   * mode, so it needs less.
   */
  double calibration(PosteriorMode mode, boolean isSampled) {
    double optimism = mode.optimism().meanSquaredZ();
    return mixtureFactor
        * luck(mode)
        * mode.looScore().meanSquaredZ()
        * (isSampled ? Math.pow(optimism, SAMPLED_OPTIMISM) : optimism);
  }
}
