package dev.sonde.goals.match.implausibility;

import dev.sonde.goals.match.problem.MatchProblem;
import dev.sonde.goals.match.problem.MatchTarget;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.GpParameters;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.fields.FieldEmulator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * Makes yardsticks of lenses.
 *
 * @param seen how many of the snapshot's results the lenses were chosen on
 * @param members the most that a mixture keeps
 */
record TargetImplausibilities(MatchProblem problem, Snapshot snapshot, int seen, int members) {
  /** By target. A number's second lens is its close-up. */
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

  /** Later runs were placed near the target, so it takes them too. */
  private ScalarImplausibility.LocalEmulator local(WaveEmulator waveEmulator) {
    Set<Integer> runs = new HashSet<>(waveEmulator.runs());
    snapshot.results().all().stream().skip(seen).forEach(result -> runs.add(result.run()));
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
                snapshot.results().only(runs).output(output).orElseThrow(),
                Parallel.SERIAL);
    return new ScalarImplausibility.Widened(
        emulator.thinned(members, 0.5), waveEmulator.widenings()[0]);
  }
}
