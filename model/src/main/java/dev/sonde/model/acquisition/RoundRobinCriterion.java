package dev.sonde.model.acquisition;

import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulator.EmulatorFit;
import java.util.ArrayList;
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
  public Criterion forBatches() {
    return new RoundRobinCriterion(criterion.forBatches(), scalars, fields, modeQ2, spread);
  }

  @Override
  public double[] propose(AcquisitionContext context, UniformRandomProvider rng) {
    AcquisitionContext narrowed = narrowed(context, context.visited().length);
    return criterionFor(narrowed).propose(narrowed, rng);
  }

  /** Each turn gets an equal part. */
  @Override
  public List<double[]> proposeBatch(
      AcquisitionContext context, int count, UniformRandomProvider rng) {
    int turns = Math.min(count, Math.max(1, fields.size() + (scalars.isEmpty() ? 0 : 1)));
    int runs = context.visited().length;
    List<double[]> batch = new ArrayList<>();
    for (int turn = 0; turn < turns; turn++) {
      AcquisitionContext narrowed =
          narrowed(context.after(batch.toArray(double[][]::new)), runs + turn);
      batch.addAll(
          criterionFor(narrowed)
              .proposeBatch(narrowed, (count - batch.size()) / (turns - turn), rng));
    }
    return batch;
  }

  private Criterion criterionFor(AcquisitionContext narrowed) {
    return narrowed.snapshot().isEmpty() ? new SpaceFilling() : criterion;
  }

  /** With only the emulators that the run after this many is to serve. */
  private AcquisitionContext narrowed(AcquisitionContext context, int runs) {
    Snapshot snapshot = context.snapshot();
    return context.withSnapshot(
        new Snapshot(
            snapshot.results(),
            snapshot.isEmpty() ? List.of() : served(snapshot, runs),
            snapshot.survival(),
            snapshot.fittedOn()));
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
