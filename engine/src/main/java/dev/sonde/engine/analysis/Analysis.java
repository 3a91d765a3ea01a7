package dev.sonde.engine.analysis;

import dev.sonde.config.text.TextFormat;
import dev.sonde.engine.CampaignPlan;
import dev.sonde.engine.ProgressNotes;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.IncrementalTask;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.emulator.DistinctRuns;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.EmulatorFit;
import dev.sonde.model.emulator.FitMethod;
import dev.sonde.model.emulator.FitWarning;
import dev.sonde.model.emulator.HeldOutRun;
import dev.sonde.model.emulator.OutputStructure;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.fields.FieldFit;
import dev.sonde.model.fitting.EmulatorSettings;
import dev.sonde.model.fitting.StructureSettings;
import dev.sonde.model.linalg.Ranking;
import dev.sonde.model.structure.EmulatorFitting;
import dev.sonde.store.SavedSnapshot;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A study's emulators, by track: one for each output, and a last one for whether runs survive.
 * Immutable.
 */
public final class Analysis {
  private final CampaignPlan plan;
  private final RunResults results;
  private final Map<Integer, EmulatorFit> fits;

  private final FieldAnalysis fields;

  private Analysis(
      CampaignPlan plan, RunResults results, Map<Integer, EmulatorFit> fits, FieldAnalysis fields) {
    this.fields = fields;
    this.plan = plan;
    this.results = results;
    this.fits = fits;
  }

  /** With the saved hyper-parameters where there are any, and provisional ones elsewhere. */
  public static Analysis restore(
      CampaignPlan plan, RunResults results, Optional<SavedSnapshot> saved, Parallel parallel) {
    Map<Integer, EmulatorFit> fits = new HashMap<>();
    Map<Integer, SavedSnapshot.Output> byTrack = new HashMap<>();
    saved.ifPresent(
        snapshot -> snapshot.outputs().forEach(output -> byTrack.put(byTrack.size(), output)));
    byTrack
        .entrySet()
        .removeIf(entry -> !suits(entry.getValue(), plan.emulators().get(entry.getKey())));
    saved
        .map(SavedSnapshot::survival)
        .ifPresent(output -> byTrack.put(plan.emulators().size(), output));
    byTrack.forEach(
        (track, output) ->
            data(plan, results, track)
                .filter(data -> output.fittedOn() <= data.size())
                .ifPresent(data -> fits.put(track, restored(output, data, parallel))));
    FieldAnalysis fields =
        FieldAnalysis.restore(
            plan, results, saved.map(SavedSnapshot::fields).orElse(List.of()), parallel);
    return new Analysis(plan, results, fits, fields).with(results, Map.of(), Map.of(), parallel);
  }

  /** A floor or a jump that was saved under another goal is no use to one that needs slopes. */
  private static boolean suits(SavedSnapshot.Output saved, EmulatorSettings settings) {
    OutputStructure structure = saved.structure();
    return structure == null
        || structure.differentiable()
        || settings.structure().search() != StructureSettings.Search.DIFFERENTIABLE;
  }

  /**
   * Results that have come since the save, as by an offline tell, are forecast from the runs before
   * them.
   */
  private static EmulatorFit restored(
      SavedSnapshot.Output saved, TrainingSet data, Parallel parallel) {
    EmulatorFit whole = saved.fit(data, parallel);
    if (saved.seen() == 0 || saved.seen() >= data.size()) {
      return whole;
    }
    // The runs are now in the order of their numbers, not of their arrival; those with a forecast
    // have been seen.
    Set<Long> forecast =
        whole.validation().forecasts().stream().map(HeldOutRun::point).collect(Collectors.toSet());
    int[] order =
        Ranking.ascending(
            Arrays.stream(data.points())
                .mapToDouble(point -> forecast.contains(DistinctRuns.key(point)) ? 0 : 1)
                .toArray());
    EmulatorFit earlier = saved.fit(data.subset(Arrays.copyOf(order, saved.seen())), parallel);
    return whole.succeeding(earlier.forecasting(data.subset(order)), false);
  }

  /** Fits every track whose hyper-parameters have not seen all of its runs. */
  public Analysis refitted(Parallel parallel) {
    List<Map.Entry<Integer, TrainingSet>> stale = List.copyOf(stale().entrySet());
    AtomicInteger done = new AtomicInteger();
    IntConsumer note =
        count ->
            ProgressNotes.note(
                "%d of %s fitted".formatted(count, TextFormat.count(stale.size(), "emulator")));
    note.accept(0);
    List<EmulatorFit> fresh =
        parallel.map(
            stale.size(),
            i -> {
              EmulatorFit fit =
                  chain(plan, stale.get(i).getKey(), stale.get(i).getValue())
                      .settle(parallel)
                      .result(parallel);
              note.accept(done.incrementAndGet());
              return fit;
            });
    Map<Integer, EmulatorFit> refits = new HashMap<>();
    IntStream.range(0, stale.size()).forEach(i -> refits.put(stale.get(i).getKey(), fresh.get(i)));
    ProgressNotes.note(plan.schema().fields().isEmpty() ? "" : "fitting the fields");
    Analysis refitted = with(results, refits, fields.refits(parallel), parallel);
    ProgressNotes.note("");
    return refitted;
  }

  public static IncrementalTask<TrainingSet, EmulatorFit> chain(
      CampaignPlan plan, int track, TrainingSet data) {
    List<EmulatorSettings> settings = plan.emulators();
    return EmulatorFitting.of(
        track < settings.size()
            ? settings.get(track)
            : EmulatorSettings.SURVIVAL.with(plan.space().categories()),
        plan.seed().branch("fit").branch(track),
        data,
        settings.size());
  }

  /** For a track whose fit has failed: typical hyper-parameters, and a warning that says so. */
  public static EmulatorFit standIn(TrainingSet data, Throwable cause, Parallel parallel) {
    String warning =
        "Its fit failed (%s), so it has typical hyper-parameters, not its own.".formatted(cause);
    return EmulatorFit.of(
        Emulator.provisional(data),
        FitMethod.NONE,
        List.of(new FitWarning.Worded(warning)),
        parallel);
  }

  /** Swaps the refits in, and conditions every emulator on the results that it has not seen. */
  public Analysis with(
      RunResults newer,
      Map<Integer, EmulatorFit> refits,
      Map<Integer, FieldFit> fieldRefits,
      Parallel parallel) {
    Analysis next =
        new Analysis(plan, newer, new HashMap<>(), fields.with(newer, fieldRefits, parallel));
    for (int track = 0; track < tracks(); track++) {
      Optional<TrainingSet> data = data(plan, newer, track);
      if (data.isPresent()) {
        next.fits.put(track, updated(track, data.get(), refits.get(track), parallel));
      }
    }
    return next;
  }

  /**
   * The emulator in use forecasts each new result first; those forecasts then calibrate a refit.
   */
  private EmulatorFit updated(
      int track, TrainingSet data, @Nullable EmulatorFit refit, Parallel parallel) {
    EmulatorFit standing = fits.get(track);
    if (standing == null) {
      return refit == null ? EmulatorFit.provisional(data) : refit.conditionedOn(data, parallel);
    }
    boolean isOutput = track < outputs();
    EmulatorFit forecast = isOutput ? standing.forecasting(data) : standing;
    return refit == null
        ? forecast.conditionedOn(data, parallel)
        : refit
            .conditionedOn(data, parallel)
            .succeeding(forecast, isOutput && plan.emulators().get(track).calibrates());
  }

  public Snapshot snapshot() {
    int lag = IntStream.range(0, tracks()).map(this::lag).reduce(fields.lag(), Math::max);
    return new Snapshot(
        results,
        IntStream.range(0, outputs()).filter(fits::containsKey).mapToObj(fits::get).toList(),
        fields.all(),
        Optional.ofNullable(fits.get(outputs())),
        results.size() - lag,
        Optional.empty());
  }

  public RunResults results() {
    return results;
  }

  public FieldAnalysis fields() {
    return fields;
  }

  private int tracks() {
    return outputs() + 1;
  }

  private static Optional<TrainingSet> data(CampaignPlan plan, RunResults results, int track) {
    return track < plan.emulators().size() ? results.output(track) : results.survival();
  }

  /** The runs that the track's hyper-parameters have not seen. */
  private int lag(int track) {
    EmulatorFit fit = fits.get(track);
    return fit == null ? 0 : fit.emulator().data().size() - fit.fittedOn();
  }

  /** The runs of each track whose hyper-parameters have not seen them all. */
  public Map<Integer, TrainingSet> stale() {
    Map<Integer, TrainingSet> stale = new TreeMap<>();
    fits.forEach(
        (track, fit) -> {
          if (lag(track) > 0) {
            stale.put(track, fit.emulator().data());
          }
        });
    return stale;
  }

  private int outputs() {
    return plan.emulators().size();
  }
}
