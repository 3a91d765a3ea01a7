package dev.sonde.model.fields;

import dev.sonde.model.compute.IncrementalTask;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.EmulatorFit;
import dev.sonde.model.emulator.OutputTransform;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.fitting.ModelAveraging;
import dev.sonde.model.structure.EmulatorFitting;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * From a field's runs to its emulator: a pooled fit under each transform that is open, the choice
 * between them by leave-one-out, and then fits of the leading modes alone. New runs change the
 * modes little, so every search goes on from where it ended.
 *
 * @param choseAt the number of runs at which the transforms were last compared
 * @param candidates in stage {@code DECOMPOSE}, those on the earlier runs
 */
record FieldFitting(
    FieldSettings settings,
    Seed seed,
    FieldRuns runs,
    Stage stage,
    int choseAt,
    List<PooledModeFit> candidates,
    List<IncrementalTask<TrainingSet, EmulatorFit>> leading)
    implements IncrementalTask<FieldRuns, FieldFit> {

  private static final int LEADING_MODES = 6;

  enum Stage {
    DECOMPOSE,
    POOL,
    REFINE
  }

  static FieldFitting of(FieldSettings settings, Seed seed, FieldRuns runs) {
    return new FieldFitting(settings, seed, runs, Stage.DECOMPOSE, 0, List.of(), List.of());
  }

  @Override
  public FieldFitting advance(Parallel parallel) {
    if (stage == Stage.DECOMPOSE) {
      return decomposed(parallel);
    }
    if (stage == Stage.REFINE) {
      return with(
          stage,
          candidates,
          parallel.map(
              leading.size(),
              k -> leading.get(k).settled() ? leading.get(k) : leading.get(k).advance(parallel)));
    }
    if (!candidates.stream().allMatch(PooledModeFit::settled)) {
      return with(
          stage,
          candidates.stream().map(candidate -> candidate.advance(parallel)).toList(),
          leading);
    }
    PooledModeFit best =
        Collections.min(
            candidates,
            Comparator.comparingDouble(
                candidate -> candidate.fit(List.of(), parallel).accuracy().rmse()));
    return with(
        Stage.REFINE,
        List.of(best),
        IntStream.range(0, Math.min(LEADING_MODES, best.basis().size()))
            .mapToObj(k -> start(k, best))
            .toList());
  }

  /**
   * The transforms are compared again when the runs have grown by a quarter. With a fidelity the
   * searches then start afresh, on a new covariate.
   */
  private FieldFitting decomposed(Parallel parallel) {
    Optional<PooledModeFit> last = candidates.stream().findFirst();
    boolean grown = runs.size() >= 1.25 * choseAt;
    boolean choosing = grown && settings.emulator().transform().isEmpty();
    boolean afresh = grown && settings.emulator().categories().fidelity().isPresent();
    OutputTransform kept =
        settings
            .emulator()
            .transform()
            .or(() -> last.map(found -> found.basis().transform()))
            .orElse(OutputTransform.NONE);
    List<PooledModeFit> fresh = new ArrayList<>();
    for (OutputTransform transform :
        choosing ? List.of(OutputTransform.SQRT, OutputTransform.NONE) : List.of(kept)) {
      if (fresh.isEmpty()
          || fresh.get(0).basis().transform()
              != transform) { // Negative values turn SQRT into NONE.
        fresh.add(
            PooledModeFit.of(
                settings.trying(transform), runs, last.filter(any -> !afresh), parallel));
      }
    }
    return new FieldFitting(
        settings,
        seed,
        runs,
        Stage.POOL,
        grown ? runs.size() : choseAt,
        fresh,
        afresh ? List.of() : leading);
  }

  private IncrementalTask<TrainingSet, EmulatorFit> start(int mode, PooledModeFit pooled) {
    TrainingSet data = pooled.scores(mode);
    return mode < leading.size()
        ? leading.get(mode).carriedTo(data)
        : EmulatorFitting.of(
            pooled.modeSettings(),
            seed.branch(mode),
            data,
            new ModelAveraging.Effort(PodBasis.MOST_MODES, false));
  }

  private FieldFitting with(
      Stage next,
      List<PooledModeFit> open,
      List<IncrementalTask<TrainingSet, EmulatorFit>> chains) {
    return new FieldFitting(settings, seed, runs, next, choseAt, open, chains);
  }

  @Override
  public FieldFitting carriedTo(FieldRuns newer) {
    return new FieldFitting(settings, seed, newer, Stage.DECOMPOSE, choseAt, candidates, leading);
  }

  @Override
  public boolean settled() {
    return stage == Stage.REFINE && leading.stream().allMatch(IncrementalTask::settled);
  }

  @Override
  public FieldFit result(Parallel parallel) {
    FieldFit fit =
        candidates
            .get(0)
            .fit(parallel.map(leading.size(), k -> leading.get(k).result(parallel)), parallel);
    return new FieldFit(
        fit.emulator(),
        fit.fittedOn(),
        fit.accuracy(),
        fit.medianQ2(),
        fit.emulator().basis().scale.warnings(settings.emulator().transform()));
  }
}
