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
    Map<Integer, TargetImplausibility> yardsticks = new TreeMap<>();
    for (WaveEmulator lens : wave) {
      MatchTarget target = problem.targets().get(lens.target());
      if (lens.setAside()) {
        continue;
      }
      if (target.isField()) {
        FieldEmulator field = snapshot.fields().get(target.output()).emulator();
        if (!field.modes().isEmpty() && field.basis().cells() == target.observed().length) {
          yardsticks.put(
              lens.target(),
              new FieldImplausibility(target, field, lens.widenings(), problem.cutoff(), members));
        }
      } else if (yardsticks.get(lens.target()) instanceof ScalarImplausibility first) {
        yardsticks.put(
            lens.target(),
            new ScalarImplausibility(target, first.wide(), Optional.of(closeUp(lens))));
      } else {
        yardsticks.put(
            lens.target(),
            new ScalarImplausibility(
                target, widened(lens, Set.copyOf(lens.runs())), Optional.empty()));
      }
    }
    return yardsticks;
  }

  /** Later runs were placed near the target, so it takes them too. */
  private ScalarImplausibility.CloseUp closeUp(WaveEmulator lens) {
    Set<Integer> runs = new HashSet<>(lens.runs());
    snapshot.results().all().stream().skip(seen).forEach(result -> runs.add(result.run()));
    return new ScalarImplausibility.CloseUp(
        widened(lens, runs),
        RunResults.points(
            snapshot.results().successes().stream()
                .filter(result -> !runs.contains(result.run()))
                .toList()));
  }

  private ScalarImplausibility.Widened widened(WaveEmulator lens, Set<Integer> runs) {
    int output = problem.targets().get(lens.target()).output();
    Emulator emulator =
        runs.isEmpty()
            ? snapshot.outputs().get(output).emulator()
            : GpParameters.emulator(
                lens.recipes(),
                snapshot.results().only(runs).output(output).orElseThrow(),
                Parallel.SERIAL);
    return new ScalarImplausibility.Widened(emulator.thinned(members, 0.5), lens.widenings()[0]);
  }
}
