package dev.sonde.model.fields;

import dev.sonde.model.compute.IncrementalTask;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.EmulatorFit;
import dev.sonde.model.emulator.FitMethod;
import dev.sonde.model.emulator.MixtureComponent;
import dev.sonde.model.emulator.OutputScale;
import dev.sonde.model.emulator.OutputTransform;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.fitting.EmulatorSettings;
import dev.sonde.model.fitting.SharedCorrelationFit;
import dev.sonde.model.gp.Regression;
import dev.sonde.model.linalg.Ranking;
import dev.sonde.model.space.Fidelity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A basis, with its modes fitted in pools of 3, 6, 12 and so on: modes of like rank are alike in
 * how smooth and how noisy they are. Immutable.
 */
record PooledModeFit(
    FieldRuns runs,
    PodBasis basis,
    EmulatorSettings modeSettings,
    List<IncrementalTask<List<TrainingSet>, List<List<MixtureComponent>>>> pools) {
  private static final int FIRST_POOL = 3;

  /** Each pool goes on from the one of the same rank in {@code earlier}. */
  static PooledModeFit of(
      FieldSettings settings, FieldRuns runs, Optional<PooledModeFit> earlier, Parallel parallel) {
    PodBasis basis = new PodBasis(settings, runs, Optional.empty(), parallel);
    PooledModeFit fresh =
        new PooledModeFit(
            runs,
            basis,
            earlier
                .map(PooledModeFit::modeSettings)
                .orElseGet(() -> modeSettings(settings, runs, basis)),
            new ArrayList<>());
    var old = earlier.map(PooledModeFit::pools).orElse(List.of());
    for (int from = 0, size = FIRST_POOL; from < fresh.basis.size(); from += size, size *= 2) {
      List<TrainingSet> data =
          IntStream.range(from, Math.min(from + size, fresh.basis.size()))
              .mapToObj(fresh::scores)
              .toList();
      int rank = fresh.pools.size();
      fresh.pools.add(
          rank < old.size()
              ? old.get(rank).carriedTo(data)
              : SharedCorrelationFit.of(fresh.modeSettings, data));
    }
    return fresh;
  }

  /**
   * With a fidelity, the covariate is the mode that varies most within the level that has most
   * runs.
   */
  private static EmulatorSettings modeSettings(
      FieldSettings settings, FieldRuns runs, PodBasis basis) {
    EmulatorSettings plain = settings.forModes();
    if (plain.categories().fidelity().isEmpty() || basis.size() == 0) {
      return plain;
    }
    Fidelity fidelity = plain.categories().fidelity().get();
    int level =
        Ranking.ascending(
            Arrays.stream(fidelity.counts(runs.points())).mapToDouble(count -> -count).toArray())[
            0];
    int[] rows =
        IntStream.range(0, runs.size())
            .filter(i -> fidelity.levelOf(runs.points()[i]) == level)
            .toArray();
    TrainingSet leading =
        IntStream.range(0, basis.size())
            .mapToObj(k -> new TrainingSet(runs.points(), basis.scores(k)).subset(rows))
            .max(
                Comparator.comparingDouble(
                    own ->
                        own.isConstant()
                            ? 0
                            : OutputScale.of(OutputTransform.NONE, own.values()).slope(0)))
            .orElseThrow();
    double[] standardised =
        OutputScale.of(OutputTransform.NONE, leading.values()).toLatent(leading.values());
    return plain.withStructure(
        plain
            .structure()
            .with(Regression.of(plain.categories().hidden(leading.points()), standardised)));
  }

  TrainingSet scores(int mode) {
    return new TrainingSet(runs.points(), basis.scores(mode));
  }

  boolean settled() {
    return pools.stream().allMatch(IncrementalTask::settled);
  }

  PooledModeFit advance(Parallel parallel) {
    return new PooledModeFit(
        runs,
        basis,
        modeSettings,
        parallel.map(
            pools.size(),
            i -> pools.get(i).settled() ? pools.get(i) : pools.get(i).advance(parallel)));
  }

  /** The leading modes have fits of their own too, which get half of the weight. */
  FieldFit fit(List<EmulatorFit> own, Parallel parallel) {
    List<List<MixtureComponent>> pooled =
        pools.stream().flatMap(pool -> pool.result(parallel).stream()).toList();
    List<EmulatorFit> modes =
        parallel.map(
            basis.size(),
            k -> {
              List<MixtureComponent> components = pooled.get(k);
              if (k < own.size()) {
                components =
                    Stream.concat(components.stream(), own.get(k).emulator().components().stream())
                        .map(part -> part.weighted(0.5))
                        .toList();
              }
              return EmulatorFit.of(
                  Emulator.of(components, scores(k), parallel),
                  k < own.size() ? own.get(k).method() : FitMethod.NONE,
                  List.of(),
                  parallel);
            });
    return FieldFit.of(new FieldEmulator(basis, runs, modes), parallel);
  }
}
