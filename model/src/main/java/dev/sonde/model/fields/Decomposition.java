package dev.sonde.model.fields;

import dev.sonde.model.emulation.Component;
import dev.sonde.model.emulation.Emulator;
import dev.sonde.model.emulation.Fit;
import dev.sonde.model.emulation.Method;
import dev.sonde.model.emulation.TrainingSet;
import dev.sonde.model.inference.Pooling;
import dev.sonde.model.sampling.Chain;
import dev.sonde.model.sampling.Parallel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A basis, with its modes fitted in pools of 3, 6, 12 and so on: modes of like rank are alike in
 * how smooth and how noisy they are. Immutable.
 */
record Decomposition(
    FieldRuns runs, Basis basis, List<Chain<List<TrainingSet>, List<List<Component>>>> pools) {
  private static final int FIRST_POOL = 3;

  /** Each pool goes on from the one of the same rank in {@code earlier}. */
  static Decomposition of(
      FieldSettings settings, FieldRuns runs, Optional<Decomposition> earlier, Parallel parallel) {
    Decomposition fresh =
        new Decomposition(
            runs, new Basis(settings, runs, Optional.empty(), parallel), new ArrayList<>());
    var old = earlier.map(Decomposition::pools).orElse(List.of());
    for (int from = 0, size = FIRST_POOL; from < fresh.basis.size(); from += size, size *= 2) {
      List<TrainingSet> data =
          IntStream.range(from, Math.min(from + size, fresh.basis.size()))
              .mapToObj(fresh::scores)
              .toList();
      int rank = fresh.pools.size();
      fresh.pools.add(
          rank < old.size()
              ? old.get(rank).carriedTo(data)
              : Pooling.of(settings.forModes(), data));
    }
    return fresh;
  }

  TrainingSet scores(int mode) {
    return new TrainingSet(runs.points(), basis.scores(mode));
  }

  boolean settled() {
    return pools.stream().allMatch(Chain::settled);
  }

  Decomposition advance(Parallel parallel) {
    return new Decomposition(
        runs,
        basis,
        parallel.map(
            pools.size(),
            i -> pools.get(i).settled() ? pools.get(i) : pools.get(i).advance(parallel)));
  }

  /** The leading modes have fits of their own too, which get half of the weight. */
  FieldFit fit(List<Fit> own, Parallel parallel) {
    List<List<Component>> pooled =
        pools.stream().flatMap(pool -> pool.result(parallel).stream()).toList();
    List<Fit> modes =
        parallel.map(
            basis.size(),
            k -> {
              List<Component> components = pooled.get(k);
              if (k < own.size()) {
                components =
                    Stream.concat(components.stream(), own.get(k).emulator().components().stream())
                        .map(part -> part.weighted(0.5))
                        .toList();
              }
              return Fit.of(
                  Emulator.of(components, scores(k), parallel),
                  k < own.size() ? own.get(k).method() : Method.NONE,
                  List.of(),
                  parallel);
            });
    return FieldFit.of(new FieldEmulator(basis, runs, modes), parallel);
  }
}
