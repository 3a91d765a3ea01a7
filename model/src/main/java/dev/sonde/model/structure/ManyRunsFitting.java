package dev.sonde.model.structure;

import dev.sonde.model.compute.IncrementalTask;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.emulator.Bounds;
import dev.sonde.model.emulator.DistinctRuns;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.EmulatorFit;
import dev.sonde.model.emulator.MixtureComponent;
import dev.sonde.model.emulator.OutputStructure;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.fitting.EmulatorSettings;
import dev.sonde.model.fitting.FittingData;
import dev.sonde.model.fitting.VecchiaFit;
import dev.sonde.model.gp.vecchia.Vecchia;
import dev.sonde.model.linalg.Ranking;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The fit of an output that may have more runs than can be kriged exactly. Past that number, its
 * structure and the forms of its processes are found on a sample of the runs, and each regime that
 * is still too large gets a {@link VecchiaFit}. That is done again when the runs have doubled; in
 * between, only the variance is measured again. Immutable.
 *
 * @param start begins an exact fit
 * @param exact of all the runs while they are few, and else of the sample
 * @param found empty until that has been turned into a fit of all the runs
 */
record ManyRunsFitting(
    EmulatorSettings settings,
    Function<TrainingSet, IncrementalTask<TrainingSet, EmulatorFit>> start,
    TrainingSet runs,
    Optional<DistinctRuns> many,
    IncrementalTask<TrainingSet, EmulatorFit> exact,
    Optional<Found> found)
    implements IncrementalTask<TrainingSet, EmulatorFit> {

  private static final int SAMPLE = 1_000;

  /**
   * {@code searchedAt} and {@code measuredAt} are the numbers of runs at the search, and for the
   * variance.
   */
  record Found(
      EmulatorFit ofSample,
      OutputStructure structure,
      List<MixtureComponent> components,
      int searchedAt,
      int measuredAt) {}

  static ManyRunsFitting of(
      EmulatorSettings settings,
      Function<TrainingSet, IncrementalTask<TrainingSet, EmulatorFit>> start,
      TrainingSet runs) {
    Optional<DistinctRuns> many = many(runs);
    return new ManyRunsFitting(
        settings,
        start,
        runs,
        many,
        start.apply(many.map(distinct -> sample(runs, distinct)).orElse(runs)),
        Optional.empty());
  }

  private static Optional<DistinctRuns> many(TrainingSet runs) {
    return Optional.of(runs)
        .filter(all -> all.size() > EmulatorFitting.MOST_EXACT)
        .map(DistinctRuns::of)
        .filter(distinct -> distinct.size() > EmulatorFitting.MOST_EXACT);
  }

  /** With the least and the greatest result, which decide what transforms and bounds can hold. */
  private static TrainingSet sample(TrainingSet runs, DistinctRuns distinct) {
    int[] byValue = Ranking.ascending(runs.values());
    boolean[] kept = new boolean[distinct.size()];
    Arrays.stream(Points.scrambled(distinct.points())).limit(SAMPLE).forEach(i -> kept[i] = true);
    kept[distinct.pointOfRun()[byValue[0]]] = true;
    kept[distinct.pointOfRun()[byValue[byValue.length - 1]]] = true;
    return runs.subset(
        IntStream.range(0, runs.size()).filter(i -> kept[distinct.pointOfRun()[i]]).toArray());
  }

  @Override
  public ManyRunsFitting carriedTo(TrainingSet newer) {
    Optional<DistinctRuns> more = many(newer);
    if (more.isEmpty() && many.isEmpty()) {
      return new ManyRunsFitting(
          settings, start, newer, more, exact.carriedTo(newer), Optional.empty());
    }
    return found
            .filter(
                last ->
                    newer.size() < 2 * last.searchedAt
                        && newer.startsWith(runs)
                        && holds(last, newer))
            .isPresent()
        ? new ManyRunsFitting(settings, start, newer, more, exact, found)
        : of(settings, start, newer);
  }

  /**
   * Whether the newer runs keep within its transforms and bounds, and a constant has stayed one.
   */
  private boolean holds(Found last, TrainingSet newer) {
    Bounds bounds = last.structure.bounds();
    double[] values = Arrays.copyOfRange(newer.values(), runs.size(), newer.size());
    return runs.isConstant() == newer.isConstant()
        && last.components.stream().allMatch(own -> own.scale().transform().admits(values))
        && (bounds.equals(settings.structure().bounds())
            || Arrays.stream(values).allMatch(value -> bounds.clip(value) == value));
  }

  @Override
  public boolean settled() {
    return exact.settled()
        && (many.isEmpty() || found.filter(last -> last.measuredAt == runs.size()).isPresent());
  }

  @Override
  public ManyRunsFitting advance(Parallel parallel) {
    if (!exact.settled()) {
      return new ManyRunsFitting(settings, start, runs, many, exact.advance(parallel), found);
    }
    EmulatorFit ofSample = found.map(Found::ofSample).orElseGet(() -> exact.result(parallel));
    Emulator quick = ofSample.emulator().thinned(ofSample.emulator().regimes().size(), 0.5);
    OutputStructure structure =
        quick.structure().regimes() == null
            ? quick.structure()
            : quick.labelling(
                many.orElseThrow(),
                found.map(Found::structure).orElse(quick.structure()),
                parallel);
    List<FittingData> regimes =
        StructuredFit.byRegime(FittingData.of(runs, settings.categories()), structure);
    List<MixtureComponent> earlier =
        found.map(Found::components).orElseGet(ofSample.emulator()::components);
    List<MixtureComponent> components =
        IntStream.range(0, regimes.size())
            .boxed()
            .flatMap(
                k ->
                    fitted(
                            earlier.stream().filter(own -> own.regime() == k).toList(),
                            regimes.get(k),
                            structure,
                            parallel)
                        .stream()
                        .map(own -> own.inRegime(k)))
            .toList();
    return new ManyRunsFitting(
        settings,
        start,
        runs,
        many,
        exact,
        Optional.of(
            new Found(
                ofSample,
                structure,
                components,
                found.map(Found::searchedAt).orElse(runs.size()),
                runs.size())));
  }

  private List<MixtureComponent> fitted(
      List<MixtureComponent> earlier,
      FittingData regime,
      OutputStructure structure,
      Parallel parallel) {
    List<MixtureComponent> usable =
        earlier.stream().filter(own -> own.scale().transform().admits(regime.values())).toList();
    if (regime.size() <= EmulatorFitting.MOST_EXACT || usable.isEmpty()) {
      return usable;
    }
    MixtureComponent first = usable.get(0);
    if (regime.isConstant()) {
      return List.of(first.asVecchia(Vecchia.Tuning.UNTRIED, first.variance()));
    }
    VecchiaFit fit = new VecchiaFit(settings, regime, Optional.ofNullable(structure.noise()));
    return List.of(
        first.vecchia().isPresent() ? fit.recalibrated(first) : fit.best(usable, parallel));
  }

  @Override
  public EmulatorFit result(Parallel parallel) {
    return found
        .map(
            last ->
                EmulatorFit.of(
                    Emulator.of(last.components, last.structure, runs, parallel),
                    last.ofSample.method(),
                    last.ofSample.warnings(),
                    List.of(),
                    settings.structure().stochastic(),
                    parallel))
        .orElseGet(() -> exact.result(parallel));
  }
}
