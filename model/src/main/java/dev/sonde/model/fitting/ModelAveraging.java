package dev.sonde.model.fitting;

import dev.sonde.model.compute.IncrementalTask;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.FitMethod;
import dev.sonde.model.emulator.FitWarning;
import dev.sonde.model.emulator.MixtureComponent;
import dev.sonde.model.fitting.EmulatorSettings.Inference;
import dev.sonde.model.fitting.EmulatorSettings.TrendKind;
import dev.sonde.model.mcmc.Aims;
import dev.sonde.model.mcmc.AnnealingTarget;
import dev.sonde.model.mcmc.Convergence;
import dev.sonde.model.mcmc.Draws;
import dev.sonde.model.mcmc.Hmc;
import dev.sonde.model.space.Fidelity;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * The fit of one smooth function: the modes and weights of its structures, then a sample of the
 * hyper-parameters of the heaviest, then the mixture of them all.
 *
 * @param weights until the fit is {@code weighed}, those on the earlier runs
 * @param samplers also of structures that are not sampled now, in case they come back
 */
public record ModelAveraging(
    ModeSearch search,
    Effort effort,
    Optional<ModeWeights> weights,
    Stage stage,
    Map<ModelStructure, Sampler> samplers)
    implements IncrementalTask<FittingData, ModelAveraging.Mixture> {

  /**
   * Where the weight is spread over many structures, their differences hold most of the
   * uncertainty, so only this many are sampled.
   */
  private static final int SAMPLED_STRUCTURES = 2;

  /** Draws in a mixture, besides the modes of the structures that are not sampled. */
  static final int DRAWS = 16;

  /** A lighter structure is not sampled. */
  private static final double LEAST_SAMPLED_WEIGHT = 0.2;

  /** With an error below this share of the output, as where it is linear, only rounding is left. */
  private static final double EXACT = 1e-11;

  /**
   * How much work a fit may take.
   *
   * @param fits how many such fits share the machine
   * @param refitsFolds whether its errors are measured by {@link CrossValidation}
   */
  public record Effort(int fits, boolean refitsFolds) {}

  /** With no component if the runs say nothing of any hyper-parameter. */
  public record Mixture(
      List<MixtureComponent> components, FitMethod method, List<FitWarning> warnings) {}

  enum Stage {
    SEARCHING,
    WEIGHED,
    SAMPLING
  }

  record Sampler(
      Inference inference,
      HyperparameterPosterior posterior,
      IncrementalTask<AnnealingTarget, Draws> chain) {}

  public static ModelAveraging of(
      EmulatorSettings settings, Seed seed, FittingData data, Effort effort) {
    return new ModelAveraging(
        ModeSearch.of(settings, seed, data), effort, Optional.empty(), Stage.SEARCHING, Map.of());
  }

  @Override
  public ModelAveraging carriedTo(FittingData data) {
    ModeSearch ranked = stage == Stage.SEARCHING ? search : search.rankedBy(modes());
    return new ModelAveraging(ranked.carriedTo(data), effort, weights, Stage.SEARCHING, samplers);
  }

  /** The same, but every structure is tried again, and the folds are refitted. */
  public ModelAveraging searchedAgainOn(FittingData data) {
    return new ModelAveraging(
        carriedTo(data).search.reopened(), effort, weights, Stage.SEARCHING, samplers);
  }

  public FittingData data() {
    return search.data();
  }

  /** Whether the structures have their modes and weights, so that only sampling is left. */
  public boolean isWeighed() {
    return stage != Stage.SEARCHING || isUninformative();
  }

  @Override
  public boolean settled() {
    return isUninformative()
        || (stage == Stage.SAMPLING && sampled().stream().allMatch(mode -> chain(mode).settled()));
  }

  @Override
  public ModelAveraging advance(Parallel parallel) {
    if (isUninformative()) {
      return this;
    }
    if (!search.settled()) {
      return new ModelAveraging(search.advance(parallel), effort, weights, stage, samplers);
    }
    if (stage == Stage.SEARCHING) {
      return new ModelAveraging(
          search,
          effort,
          Optional.of(ModeWeights.of(search, weights, effort.refitsFolds, parallel)),
          Stage.WEIGHED,
          samplers);
    }
    boolean starting = stage == Stage.WEIGHED;
    List<PosteriorMode> open =
        sampled().stream().filter(mode -> starting || !chain(mode).settled()).toList();
    List<IncrementalTask<AnnealingTarget, Draws>> chains =
        parallel.map(
            open.size(), i -> starting ? start(open.get(i)) : chain(open.get(i)).advance(parallel));
    Map<ModelStructure, Sampler> next = new HashMap<>(sampled().isEmpty() ? Map.of() : samplers);
    for (int i = 0; i < open.size(); i++) {
      next.put(
          open.get(i).structure(),
          new Sampler(inference(), open.get(i).posterior(), chains.get(i)));
    }
    return new ModelAveraging(search, effort, weights, Stage.SAMPLING, next);
  }

  private List<PosteriorMode> modes() {
    return weights.orElseThrow().modes();
  }

  private IncrementalTask<AnnealingTarget, Draws> start(PosteriorMode mode) {
    Inference inference = inference();
    HyperparameterPosterior posterior = mode.posterior();
    Sampler standing = samplers.get(mode.structure());
    if (standing != null
        && standing.inference == inference
        && standing.posterior.isLaidOutLike(posterior)) {
      return standing.chain.carriedTo(posterior);
    }
    Seed seed = mode.structure().branch(search.seed()).branch("sampler");
    boolean asked = search.settings().inference().isPresent();
    return inference == Inference.HMC
        ? Hmc.from(
            posterior, mode.peak().position(), asked ? Hmc.Effort.THOROUGH : Hmc.Effort.QUICK, seed)
        : Aims.of(
            posterior,
            search
                .settings()
                .particles()
                .orElse(asked ? Math.max(400, 20 * posterior.size()) : 128),
            inference == Inference.AIMS_OPT,
            seed);
  }

  private Inference inference() {
    return search
        .settings()
        .inference()
        .orElseGet(
            () ->
                CategoryKernels.hasLatentAxes(search.settings().categories())
                    ? Inference.MAP
                    : InferenceChoice.bySize(
                        search.data().size(),
                        search.data().dimension()
                            * search
                                .settings()
                                .categories()
                                .fidelity()
                                .map(Fidelity::levels)
                                .orElse(1),
                        effort.fits));
  }

  private List<PosteriorMode> sampled() {
    List<PosteriorMode> found = modes();
    PosteriorMode first = found.get(0);
    if (inference() == Inference.MLE
        || inference() == Inference.MAP
        || first.posterior().size() == 0
        || (first.looScore().error() < EXACT && search.settings().inference().isEmpty())) {
      return List.of();
    }
    return found.stream()
        .limit(SAMPLED_STRUCTURES)
        .filter(
            mode ->
                Double.isFinite(mode.peak().value())
                    && (mode.structure().isStationary()
                        || search.settings().inference().isPresent())
                    && mode.weight() >= Math.min(LEAST_SAMPLED_WEIGHT, first.weight()))
        .toList();
  }

  private IncrementalTask<AnnealingTarget, Draws> chain(PosteriorMode mode) {
    return Objects.requireNonNull(samplers.get(mode.structure())).chain;
  }

  @Override
  public Mixture result(Parallel parallel) {
    if (isUninformative()) {
      return new Mixture(List.of(), FitMethod.NONE, List.of());
    }
    Map<ModelStructure, Draws> samples = new LinkedHashMap<>();
    sampled().forEach(mode -> samples.put(mode.structure(), chain(mode).result(parallel)));
    FitMethod method = method(List.copyOf(samples.values()));
    return new Mixture(components(samples), method, warnings(method));
  }

  /** The mixture of the structures' modes, once it is weighed. */
  public List<MixtureComponent> atModes() {
    return isUninformative() ? List.of() : components(Map.of());
  }

  /** Whether {@link #without} can give mixtures that have not seen their fold. */
  public boolean hasFolds() {
    return !isUninformative() && weights.flatMap(ModeWeights::folds).isPresent();
  }

  /**
   * The mixture that was fitted without one fold; that of all the runs if no folds were refitted.
   */
  public List<MixtureComponent> without(int fold) {
    return hasFolds()
        ? weights.orElseThrow().folds().orElseThrow().mixture(fold, search.settings().calibrates())
        : atModes();
  }

  private List<MixtureComponent> components(Map<ModelStructure, Draws> samples) {
    double total = modes().stream().mapToDouble(PosteriorMode::weight).sum();
    double sampledWeight =
        modes().stream()
            .filter(mode -> samples.containsKey(mode.structure()))
            .mapToDouble(PosteriorMode::weight)
            .sum();
    List<MixtureComponent> components = new ArrayList<>();
    for (PosteriorMode mode : modes()) {
      Draws draws = samples.get(mode.structure());
      List<double[]> positions =
          draws == null
              ? List.of(mode.peak().position())
              : draws.thinned((int) Math.round(DRAWS * mode.weight() / sampledWeight));
      double weight = mode.weight() / total / positions.size();
      double calibration =
          search.settings().calibrates()
              ? weights.orElseThrow().calibration(mode, draws != null)
              : 1;
      positions.forEach(
          position ->
              components.add(mode.posterior().component(weight, position).calibrated(calibration)));
    }
    return components;
  }

  private FitMethod method(List<Draws> samples) {
    PosteriorMode first = modes().get(0);
    Inference inference =
        samples.isEmpty() && inference() != Inference.MLE ? Inference.MAP : inference();
    String name = first.posterior().size() == 0 ? FitMethod.PINNED : label(inference);
    return new FitMethod(
        name,
        samples.stream().map(Draws::convergence).reduce(Convergence::worst).orElse(null),
        samples.isEmpty() ? Double.NaN : samples.get(0).logEvidence(),
        samples.stream().mapToInt(Draws::updates).min().orElse(0));
  }

  private List<FitWarning> warnings(FitMethod method) {
    List<FitWarning> warnings = new ArrayList<>();
    EmulatorSettings settings = search.settings();
    settings
        .transform()
        .filter(transform -> !transform.admits(search.data().values()))
        .ifPresent(transform -> warnings.add(new FitWarning.TransformRefused(transform)));
    Convergence convergence = method.convergence();
    // The default's short chains often fall short; the fit's summary says so without a warning.
    if (convergence != null && !convergence.mixing() && settings.inference().isPresent()) {
      warnings.add(new FitWarning.NotConverged());
    }
    if (modes().get(0).posterior().size() > 0 && !Double.isFinite(modes().get(0).peak().value())) {
      warnings.add(new FitWarning.NoFiniteMode());
    }
    if (settings.trend().equals(Optional.of(TrendKind.STEPWISE))) {
      warnings.add(new FitWarning.StepwiseOptimism());
    }
    int degree =
        settings
            .trend()
            .map(trend -> trend == TrendKind.QUADRATIC ? 2 : trend == TrendKind.LINEAR ? 1 : 0)
            .orElse(0);
    if (modes().get(0).posterior().trendDegree() < degree) {
      warnings.add(new FitWarning.TrendSimplified(degree));
    }
    return warnings;
  }

  private boolean isUninformative() {
    return search.data().isConstant() && search.settings().variance().isEmpty();
  }

  private static String label(Enum<?> choice) {
    return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
