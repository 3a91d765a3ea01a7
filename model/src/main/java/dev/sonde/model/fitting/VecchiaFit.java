package dev.sonde.model.fitting;

import dev.sonde.model.compute.Parallel;
import dev.sonde.model.emulator.MixtureComponent;
import dev.sonde.model.gp.Hyperparameter;
import dev.sonde.model.gp.ProcessVariance;
import dev.sonde.model.gp.noise.NoiseModel;
import dev.sonde.model.gp.noise.NoiseShape;
import dev.sonde.model.gp.noise.Nugget;
import dev.sonde.model.gp.noise.VaryingNoise;
import dev.sonde.model.gp.vecchia.Vecchia;
import dev.sonde.model.linalg.Ranking;
import dev.sonde.model.optimisation.Lbfgs;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Turns processes that were fitted to a sample of many runs into one {@link Vecchia} process for
 * them all. Its hyper-parameters, its number of neighbours and its variance are those that best
 * predict runs that are left out.
 */
public final class VecchiaFit {
  private static final int MOST_RIVALS = 3;
  private static final int FIRST_NEIGHBOURS = 64;
  private static final int MOST_NEIGHBOURS = 512;

  /**
   * Twice the neighbours cost about four times as much, so they must lower the error to this share.
   */
  private static final double WORTH_DOUBLING = 0.95;

  private static final double GREATEST_EXPONENT = 3;

  /** A climb may also start with the length scales cut to one of these, and with little noise. */
  private static final double[] SHORT_LENGTHS = {0.2, 0.05, 0.0125};

  private static final double SHORT_NUGGET = 0.01;

  private static final int MOST_STEPS = 20;
  private static final double TOLERANCE = 1;

  /**
   * A climb starts with at least this nugget, since neighbours make a matrix more nearly singular.
   */
  private static final double LEAST_STARTING_NUGGET = 1e-10;

  /** {@code varianceFactor} is what the component's variance is too small by. */
  private record Trial(
      MixtureComponent component, Vecchia process, double error, double varianceFactor) {}

  private final EmulatorSettings settings;
  private final FittingData data;
  private final Optional<NoiseShape> noiseShape;

  /** {@code noiseShape} is what the data have their noise factors from. */
  public VecchiaFit(EmulatorSettings settings, FittingData data, Optional<NoiseShape> noiseShape) {
    this.noiseShape = noiseShape;
    this.settings = settings;
    this.data = data;
  }

  /** From the components of a mixture, each of which must admit the values. */
  public MixtureComponent best(List<MixtureComponent> mixture, Parallel parallel) {
    List<MixtureComponent> heaviest =
        mixture.stream()
            .sorted(Comparator.comparingDouble(own -> -own.weight()))
            .limit(MOST_RIVALS)
            .toList();
    List<MixtureComponent> rivals =
        Stream.concat(
                heaviest.stream().limit(1),
                heaviest.stream()
                    .filter(any -> !settings.isPinned())
                    .map(own -> refined(own, parallel)))
            .map(own -> own.asVecchia(new Vecchia.Tuning(FIRST_NEIGHBOURS, 1), own.variance()))
            .toList();
    Trial best =
        Collections.min(
            parallel.map(rivals.size(), i -> tried(rivals.get(i))),
            Comparator.comparingDouble(Trial::error));
    for (int count = 2 * FIRST_NEIGHBOURS; count <= MOST_NEIGHBOURS; count *= 2) {
      Trial wider = retried(best, new Vecchia.Tuning(count, 1));
      if (!(wider.error < WORTH_DOUBLING * best.error)) {
        break;
      }
      best = wider;
    }
    return calibrated(
        settings.variance().isPresent() || best.varianceFactor >= 1
            ? best
            : retried(best, sharpened(best)));
  }

  /** With the power that lowers a typical variance by the factor that the errors call for. */
  private Vecchia.Tuning sharpened(Trial trial) {
    double[] variances = trial.process.leaveOneOut().variances();
    double typical =
        Arrays.stream(variances).filter(Double::isFinite).map(Math::log).average().orElse(0);
    double exponent = typical < -1 ? 1 + Math.log(trial.varianceFactor) / typical : 1;
    return new Vecchia.Tuning(
        tuning(trial.component).neighbours(), Math.min(GREATEST_EXPONENT, exponent));
  }

  private Trial retried(Trial trial, Vecchia.Tuning tuning) {
    return tried(
        trial.component.asVecchia(tuning, trial.component.variance()), trial.process.with(tuning));
  }

  private static Vecchia.Tuning tuning(MixtureComponent component) {
    return component.vecchia().orElseThrow();
  }

  /** A component from {@link #best} of fewer runs, with its variance measured again. */
  public MixtureComponent recalibrated(MixtureComponent component) {
    return calibrated(tried(component));
  }

  private MixtureComponent calibrated(Trial trial) {
    ProcessVariance variance = trial.component.variance();
    return trial.component.asVecchia(
        tuning(trial.component),
        settings.variance().isPresent()
            ? variance
            : new ProcessVariance.Known(trial.varianceFactor * variance.estimate(trial.process)));
  }

  /** With its length scales and nugget fitted to blocks of neighbours. */
  private MixtureComponent refined(MixtureComponent component, Parallel parallel) {
    HyperparameterLayout layout =
        new HyperparameterLayout(
            component.kernel(),
            component.noise(),
            parameter ->
                parameter.role() == Hyperparameter.Role.NUGGET
                    ? settings.nugget().isEmpty()
                    : parameter.role() == Hyperparameter.Role.LENGTH
                        && !CategoryKernels.isIdle(parameter, settings.categories()),
            data.dimension());
    Nugget nugget = new Nugget(Math.max(LEAST_STARTING_NUGGET, component.noise().values()[0]));
    BlockLikelihood likelihood =
        new BlockLikelihood(
            layout, component.kernel(), data.observations(component.scale()), parallel);
    double[] start =
        likeliestStart(likelihood, layout, layout.position(component.kernel(), nugget));
    double[] peak = Lbfgs.from(likelihood, start).climb(MOST_STEPS, TOLERANCE).position();
    return new MixtureComponent(
        1,
        component.scale(),
        layout.kernel(peak),
        layout.noise(peak),
        component.trend(),
        component.variance());
  }

  /** What the sample took for noise may be detail on a shorter scale, which is another peak. */
  private static double[] likeliestStart(
      BlockLikelihood likelihood, HyperparameterLayout layout, double[] sampled) {
    List<double[]> starts =
        Stream.concat(
                Stream.of(sampled),
                Arrays.stream(SHORT_LENGTHS).mapToObj(length -> shortened(layout, sampled, length)))
            .toList();
    double[] gradient = new double[sampled.length];
    return starts.get(
        Ranking.ascending(
            starts.stream().mapToDouble(start -> -likelihood.at(start, gradient)).toArray())[0]);
  }

  private static double[] shortened(HyperparameterLayout layout, double[] position, double length) {
    return IntStream.range(0, position.length)
        .mapToDouble(
            i ->
                switch (layout.free().get(i).role()) {
                  case LENGTH -> Math.min(position[i], Math.log(length));
                  case NUGGET -> Math.log(SHORT_NUGGET);
                  default -> position[i];
                })
        .toArray();
  }

  private Trial tried(MixtureComponent component) {
    NoiseModel noise =
        noiseShape
            .<NoiseModel>map(shape -> new VaryingNoise(component.noise(), shape.function()))
            .orElse(component.noise());
    return tried(
        component,
        Vecchia.of(
            component.kernel(),
            noise,
            component.trend(),
            data.runs().observations(component.scale()),
            tuning(component)));
  }

  private Trial tried(MixtureComponent component, Vecchia process) {
    LeftOutMoments left = LeftOutMoments.of(component, process, data);
    int[] checked =
        IntStream.range(0, data.size()).filter(i -> Double.isFinite(left.means()[i])).toArray();
    LooScore score = LooScore.of(left, data, checked);
    return new Trial(component, process, score.error(), left.varianceFactor(data));
  }
}
