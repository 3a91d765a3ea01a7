package dev.sonde.model.matching;

import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulation.Emulator;
import dev.sonde.model.emulation.Recipe;
import dev.sonde.model.emulation.Results;
import dev.sonde.model.fields.FieldEmulator;
import dev.sonde.model.sampling.Parallel;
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
record Yardsticks(Matching problem, Snapshot snapshot, int seen, int members) {
  /** By target. A number's second lens is its close-up. */
  Map<Integer, Yardstick> of(List<Lens> wave) {
    Map<Integer, Yardstick> yardsticks = new TreeMap<>();
    for (Lens lens : wave) {
      Target target = problem.targets().get(lens.target());
      if (lens.setAside()) {
        continue;
      }
      if (target.isField()) {
        FieldEmulator field = snapshot.fields().get(target.output()).emulator();
        if (!field.modes().isEmpty() && field.basis().cells() == target.observed().length) {
          yardsticks.put(
              lens.target(),
              new FieldYardstick(target, field, lens.widenings(), problem.cutoff(), members));
        }
      } else if (yardsticks.get(lens.target()) instanceof NumberYardstick first) {
        yardsticks.put(
            lens.target(), new NumberYardstick(target, first.wide(), Optional.of(closeUp(lens))));
      } else {
        yardsticks.put(
            lens.target(),
            new NumberYardstick(target, widened(lens, Set.copyOf(lens.runs())), Optional.empty()));
      }
    }
    return yardsticks;
  }

  /** Later runs were placed near the target, so it takes them too. */
  private NumberYardstick.CloseUp closeUp(Lens lens) {
    Set<Integer> runs = new HashSet<>(lens.runs());
    snapshot.results().all().stream().skip(seen).forEach(result -> runs.add(result.run()));
    return new NumberYardstick.CloseUp(
        widened(lens, runs),
        Results.points(
            snapshot.results().successes().stream()
                .filter(result -> !runs.contains(result.run()))
                .toList()));
  }

  private NumberYardstick.Widened widened(Lens lens, Set<Integer> runs) {
    int output = problem.targets().get(lens.target()).output();
    Emulator emulator =
        runs.isEmpty()
            ? snapshot.outputs().get(output).emulator()
            : Recipe.emulator(
                lens.recipes(),
                snapshot.results().only(runs).output(output).orElseThrow(),
                Parallel.SERIAL);
    return new NumberYardstick.Widened(emulator.thinned(members, 0.5), lens.widenings()[0]);
  }
}
