package dev.sonde.goals.match.implausibility;

import dev.sonde.goals.match.problem.MatchProblem;
import dev.sonde.goals.match.problem.MatchTarget;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.GpParameters;
import dev.sonde.model.emulator.MixturePruning;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.fields.FieldEmulator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * Builds each target's implausibility from the emulators of its wave.
 *
 * @param seen the numbers of the successful runs that were known when those emulators were fitted
 * @param members the most that a mixture keeps
 */
record TargetImplausibilities(
    MatchProblem problem, Snapshot snapshot, Set<Integer> seen, int members) {
  /** With more, each mixture keeps only the members that matter beside its target's tolerance. */
  private static final int MANY_TARGETS = 8;

  /** By target. A scalar target's second emulator, if it has one, is its local emulator. */
  Map<Integer, TargetImplausibility> of(List<WaveEmulator> wave) {
    Map<Integer, TargetImplausibility> measures = new TreeMap<>();
    for (WaveEmulator waveEmulator : wave) {
      MatchTarget target = problem.targets().get(waveEmulator.target());
      if (waveEmulator.setAside()) {
        continue;
      }
      if (target.isField()) {
        FieldEmulator field = snapshot.fields().get(target.output()).emulator();
        if (!field.modes().isEmpty() && field.basis().cells() == target.observed().length) {
          measures.put(
              waveEmulator.target(),
              new FieldImplausibility(
                  target, field, waveEmulator.widenings(), problem.cutoff(), members));
        }
      } else if (measures.get(waveEmulator.target()) instanceof ScalarImplausibility first) {
        measures.put(
            waveEmulator.target(),
            new ScalarImplausibility(target, first.global(), Optional.of(local(waveEmulator))));
      } else {
        measures.put(
            waveEmulator.target(),
            new ScalarImplausibility(
                target, widened(waveEmulator, Set.copyOf(waveEmulator.runs())), Optional.empty()));
      }
    }
    return measures;
  }

  /**
   * A local emulator also takes the runs that came after its fit: they were placed near the target.
   */
  private ScalarImplausibility.LocalEmulator local(WaveEmulator waveEmulator) {
    Set<Integer> runs = new HashSet<>(waveEmulator.runs());
    snapshot.results().successes().stream()
        .map(RunResults.Result::run)
        .filter(run -> !seen.contains(run))
        .forEach(runs::add);
    return new ScalarImplausibility.LocalEmulator(
        widened(waveEmulator, runs),
        RunResults.points(
            snapshot.results().successes().stream()
                .filter(result -> !runs.contains(result.run()))
                .toList()));
  }

  private ScalarImplausibility.Widened widened(WaveEmulator waveEmulator, Set<Integer> runs) {
    int output = problem.targets().get(waveEmulator.target()).output();
    Emulator emulator =
        runs.isEmpty()
            ? snapshot.outputs().get(output).emulator()
            : GpParameters.emulator(
                waveEmulator.components(),
                waveEmulator.structure(),
                snapshot.results().only(runs).output(output).orElseThrow(),
                Parallel.SERIAL);
    boolean prunes =
        problem.targets().size() > MANY_TARGETS
            && members == Integer.MAX_VALUE
            && !emulator.isLopsided();
    return new ScalarImplausibility.Widened(
        prunes
            ? MixturePruning.of(
                    emulator,
                    problem.targets().get(waveEmulator.target()).tolerance()
                        / waveEmulator.widenings()[0],
                    Parallel.SERIAL)
                .pruned()
            : emulator.thinned(
                problem.targets().size() > MANY_TARGETS && members < Integer.MAX_VALUE
                    ? Math.max(1, members / 2)
                    : members,
                0.5),
        waveEmulator.widenings()[0]);
  }
}
