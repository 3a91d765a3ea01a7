package dev.sonde.engine.analysis;

import dev.sonde.engine.CampaignPlan;
import dev.sonde.model.compute.IncrementalTask;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.fields.FieldEmulator;
import dev.sonde.model.fields.FieldFit;
import dev.sonde.model.fields.FieldRuns;
import dev.sonde.model.fields.FieldSettings;
import dev.sonde.store.FitWarningText;
import dev.sonde.store.SavedSnapshot;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The emulators of a study's fields, by index. Immutable. */
public record FieldAnalysis(CampaignPlan plan, Map<Integer, FieldFit> fits) {
  /** Decomposes the runs again, and gives each mode its saved hyper-parameters. */
  static FieldAnalysis restore(
      CampaignPlan plan, RunResults results, List<SavedSnapshot.Field> saved, Parallel parallel) {
    Map<Integer, FieldFit> fits = new HashMap<>();
    for (int j = 0; j < saved.size(); j++) {
      SavedSnapshot.Field field = saved.get(j);
      Optional<FieldRuns> runs =
          FieldRuns.of(results, j).filter(found -> field.fittedOn() <= found.size());
      if (runs.isPresent()) {
        FieldEmulator emulator =
            FieldFit.rebuilt(
                plan.schema().fields().get(j).trying(field.transform()),
                runs.get(),
                Optional.of(field.modes().size()),
                (mode, data) -> field.modes().get(mode).fit(data, parallel),
                parallel);
        fits.put(
            j,
            new FieldFit(
                emulator,
                field.fittedOn(),
                field.accuracy(),
                field.medianQ2(),
                FitWarningText.restored(field.warnings())));
      }
    }
    return new FieldAnalysis(plan, fits);
  }

  public static IncrementalTask<FieldRuns, FieldFit> chain(
      CampaignPlan plan, int field, FieldRuns runs) {
    return FieldFit.chain(
        plan.schema().fields().get(field), plan.seed().branch("field").branch(field), runs);
  }

  /** Swaps the refits in, and conditions every emulator on the results that it has not seen. */
  FieldAnalysis with(RunResults results, Map<Integer, FieldFit> refits, Parallel parallel) {
    Map<Integer, FieldFit> next = new HashMap<>();
    List<FieldSettings> fields = plan.schema().fields();
    for (int j = 0; j < fields.size(); j++) {
      Optional<FieldRuns> runs = FieldRuns.of(results, j);
      FieldFit last = refits.getOrDefault(j, fits.get(j));
      if (runs.isPresent()) {
        next.put(
            j,
            last == null
                ? FieldFit.provisional(fields.get(j), runs.get(), parallel)
                : last.conditionedOn(runs.get(), parallel));
      }
    }
    return new FieldAnalysis(plan, next);
  }

  /** Fresh fits of those that have not seen all of their runs. */
  Map<Integer, FieldFit> refits(Parallel parallel) {
    Map<Integer, FieldFit> refits = new HashMap<>();
    stale()
        .forEach(
            (j, runs) -> refits.put(j, chain(plan, j, runs).settle(parallel).result(parallel)));
    return refits;
  }

  /** The runs of each of those. */
  public Map<Integer, FieldRuns> stale() {
    Map<Integer, FieldRuns> stale = new TreeMap<>();
    fits.forEach(
        (j, fit) -> {
          if (fit.fittedOn() < fit.emulator().runs().size()) {
            stale.put(j, fit.emulator().runs());
          }
        });
    return stale;
  }

  /** The most runs that any fit has not seen. */
  int lag() {
    return fits.values().stream()
        .mapToInt(fit -> fit.emulator().runs().size() - fit.fittedOn())
        .max()
        .orElse(0);
  }

  List<FieldFit> all() {
    return List.copyOf(new TreeMap<>(fits).values());
  }
}
