package dev.sonde.model.acquisition;

import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulator.EmulatorFit;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Chooses the emulators that a criterion serves. Runs are chosen in turn: one for all scalar
 * outputs together, then one for each field. A field is served through its first mode whose Q² is
 * under the target (Gervais et al.).
 *
 * @param scalars the indices of the scalar outputs that count, as {@code fields} are of the fields
 * @param spread over how many such modes successive runs are spread
 */
public record RoundRobinCriterion(
    Criterion criterion, List<Integer> scalars, List<Integer> fields, double modeQ2, int spread)
    implements Criterion {
  @Override
  public String name() {
    return criterion.name();
  }

  @Override
  public int mostRuns() {
    return criterion.mostRuns();
  }

  @Override
  public boolean needsEmulators() {
    return criterion.needsEmulators();
  }

  @Override
  public boolean choosesLevel() {
    return criterion.choosesLevel();
  }

  @Override
  public double[] propose(AcquisitionContext context, UniformRandomProvider rng) {
    Snapshot snapshot = context.snapshot();
    List<EmulatorFit> served =
        snapshot.isEmpty() ? List.of() : served(snapshot, context.visited().length);
    Snapshot narrowed =
        new Snapshot(snapshot.results(), served, snapshot.survival(), snapshot.fittedOn());
    return (served.isEmpty() ? new SpaceFilling() : criterion)
        .propose(context.withSnapshot(narrowed), rng);
  }

  /** For the run after this many. Empty where nothing varies. */
  List<EmulatorFit> served(Snapshot snapshot, int runs) {
    List<List<EmulatorFit>> varying =
        fields.stream()
            .map(j -> snapshot.fields().get(j).emulator().modes())
            .filter(modes -> !modes.isEmpty())
            .toList();
    int turns = varying.size() + (scalars.isEmpty() ? 0 : 1);
    if (turns == 0 || runs % turns == varying.size()) {
      return scalars.stream().map(snapshot.outputs()::get).toList();
    }
    List<EmulatorFit> modes = varying.get(runs % turns);
    List<EmulatorFit> poor =
        modes.stream().filter(fit -> !(fit.accuracy().q2() >= modeQ2)).limit(spread).toList();
    return List.of(
        poor.isEmpty()
            ? Collections.max(modes, Comparator.comparingDouble(fit -> fit.accuracy().rmse()))
            : poor.get(runs / turns % poor.size()));
  }
}
