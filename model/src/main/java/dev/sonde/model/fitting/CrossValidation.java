package dev.sonde.model.fitting;

import dev.sonde.model.compute.Parallel;
import dev.sonde.model.emulator.MixtureComponent;
import dev.sonde.model.optimisation.Lbfgs;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Folds that refit. Each structure's hyper-parameters are climbed again without one fold; each run
 * of that fold is then predicted from all the other runs. So no prediction has seen its run, and
 * none is made worse by a fifth of the runs being missing.
 *
 * @param refits by structure and fold
 * @param heldOut by structure
 */
record CrossValidation(
    FittingData data, List<List<MixtureComponent>> refits, List<LeftOutMoments> heldOut) {
  /** With more points than this, one run moves the hyper-parameters too little to matter. */
  private static final int MOST_POINTS = 300;

  static final int FEWEST_POINTS = 6;

  private static final int MOST_STEPS = 25;
  private static final double TOLERANCE = 0.01;

  /** A level's latent coordinates rest on its own few runs, so one run moves them for longer. */
  static int mostPoints(EmulatorSettings settings) {
    return CategoryKernels.hasLatentAxes(settings.categories()) ? 2 * MOST_POINTS : MOST_POINTS;
  }

  static CrossValidation of(
      List<PosteriorMode> modes, EmulatorSettings settings, FittingData data, Parallel parallel) {
    List<List<MixtureComponent>> refits =
        parallel.map(
            modes.size(),
            m ->
                IntStream.range(0, FittingData.FOLDS)
                    .mapToObj(fold -> refit(modes.get(m), settings, data, fold))
                    .toList());
    return new CrossValidation(
        data,
        refits,
        parallel.map(
            modes.size(),
            m ->
                LeftOutMoments.byFold(
                    refits.get(m).stream().map(own -> LeftOutMoments.of(own, data)).toList(),
                    data)));
  }

  private static MixtureComponent refit(
      PosteriorMode mode, EmulatorSettings settings, FittingData data, int fold) {
    int[] kept = data.outside(fold);
    if (kept.length < 2 || kept.length == data.size() || data.subset(kept).isConstant()) {
      return mode.component();
    }
    HyperparameterPosterior posterior =
        new HyperparameterPosterior(mode.structure(), settings, data.subset(kept));
    Lbfgs start =
        posterior.isLaidOutLike(mode.posterior())
            ? mode.peak().carriedTo(posterior)
            : Lbfgs.from(
                posterior, posterior.position(mode.component().kernel(), mode.component().noise()));
    MixtureComponent refit = posterior.component(1, start.climb(MOST_STEPS, TOLERANCE).position());
    // The scale is that of all the runs, which may be far beyond the fold's.
    return new MixtureComponent(
        1,
        mode.component().scale(),
        refit.kernel(),
        refit.noise(),
        refit.trend(),
        mode.component().variance());
  }

  /** By structure, on these points. */
  List<LooScore> scores(int[] points) {
    return heldOut.stream().map(left -> LooScore.of(left, data, points)).toList();
  }

  /**
   * The mixture that is to predict one fold: its weights and calibration, too, come from the other
   * folds.
   */
  List<MixtureComponent> mixture(int fold, boolean calibrate) {
    int[] others = data.outside(fold);
    List<LooScore> scores = scores(others);
    double[] weights = PosteriorMode.weights(scores);
    double factor = mixtureFactor(others);
    return IntStream.range(0, weights.length)
        .mapToObj(
            m ->
                refits
                    .get(m)
                    .get(fold)
                    .weighted(weights[m])
                    .calibrated(calibrate ? factor * scores.get(m).meanSquaredZ() : 1))
        .toList();
  }

  /** See {@link MixtureCalibration}. */
  double mixtureFactor(int[] points) {
    return MixtureCalibration.factor(
        heldOut, scores(points), data, Arrays.stream(points).filter(data::isTop).toArray());
  }
}
