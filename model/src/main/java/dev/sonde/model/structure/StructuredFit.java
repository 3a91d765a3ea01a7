package dev.sonde.model.structure;

import dev.sonde.model.Limits;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.Bounds;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.MixtureComponent;
import dev.sonde.model.emulator.OutputStructure;
import dev.sonde.model.emulator.Prediction;
import dev.sonde.model.emulator.Regimes;
import dev.sonde.model.fitting.ClassifierFit;
import dev.sonde.model.fitting.EmulatorSettings;
import dev.sonde.model.fitting.FittingData;
import dev.sonde.model.fitting.ModelAveraging;
import dev.sonde.model.fitting.VaryingNoiseFit;
import dev.sonde.model.gp.noise.NoiseShape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * An output's fit under one {@link OutputStructure}: a smooth fit for each regime.
 *
 * @param noise what the structure's noise came from, if it varies
 */
record StructuredFit(
    FitProblem problem,
    OutputStructure structure,
    List<ModelAveraging> parts,
    Optional<VaryingNoiseFit> noise) {

  /** In log-likelihood. */
  private static final double CLEAR_EVIDENCE = 15;

  /** One regime with every run in it. */
  static StructuredFit smooth(FitProblem problem) {
    return of(
        problem,
        OutputStructure.SMOOTH.withBounds(problem.bounds(), false),
        Optional.empty(),
        List.of());
  }

  /**
   * The structure must label every point. A {@code finished} part is used again if it has the same
   * runs as a regime.
   */
  private static StructuredFit of(
      FitProblem problem,
      OutputStructure structure,
      Optional<VaryingNoiseFit> noise,
      List<ModelAveraging> finished) {
    OutputStructure shaped = structure.withNoise(noise.map(VaryingNoiseFit::shape).orElse(null));
    EmulatorSettings settings =
        noise
            .map(fit -> problem.settings().withTransform(Optional.of(fit.transform())))
            .orElse(problem.settings());
    // The doubt about a border outweighs that about the hyper-parameters, so regimes are not
    // sampled unless the user asks.
    ModelAveraging.Effort effort =
        structure.regimes() == null
            ? problem.effort()
            : new ModelAveraging.Effort(Limits.OUTPUTS, problem.effort().refitsFolds());
    List<ModelAveraging> parts = new ArrayList<>();
    for (FittingData data : byRegime(problem.data(), shaped)) {
      Seed seed =
          parts.isEmpty() ? problem.seed() : problem.seed().branch("regime").branch(parts.size());
      parts.add(
          finished.stream()
              .filter(
                  part ->
                      Arrays.equals(part.data().points(), data.points())
                          && Arrays.equals(part.data().censoredAt(), data.censoredAt()))
              .findFirst()
              .orElseGet(() -> ModelAveraging.of(settings, seed, data, effort)));
    }
    return new StructuredFit(problem, shaped, parts, noise);
  }

  /** The exact runs of each regime. */
  static List<FittingData> byRegime(FittingData data, OutputStructure structure) {
    NoiseShape noise = structure.noise();
    FittingData all = noise == null ? data : data.withNoise(noise);
    int[] labels = structure.labels(all.points());
    double[] censoredAt =
        Arrays.stream(all.values())
            .filter(value -> structure.censored() && structure.bounds().censors(value))
            .map(structure.bounds()::clip)
            .distinct()
            .toArray();
    return IntStream.range(0, structure.regimeCount())
        .mapToObj(k -> all.subset(structure.exact(all.runs(), labels, k)).censoredAt(censoredAt))
        .toList();
  }

  /** A fit of the same runs under another structure, not yet advanced. */
  StructuredFit under(OutputStructure other) {
    return of(problem, other, noise, noise.isEmpty() ? parts : List.of());
  }

  StructuredFit with(VaryingNoiseFit varying) {
    return of(problem, structure, Optional.of(varying), List.of());
  }

  /**
   * The same structure on newer runs, which join the regimes that explain them best. Empty if it
   * cannot hold them. It must be weighed.
   *
   * @param afresh whether every form of process is tried again, and the folds are refitted
   */
  Optional<StructuredFit> carriedTo(FitProblem newer, boolean afresh, Parallel parallel) {
    Bounds bounds = newer.bounds();
    OutputStructure next =
        structure.withBounds(
            bounds,
            structure.censored() && Arrays.stream(newer.runs().values()).anyMatch(bounds::censors));
    if (structure.regimes() != null) {
      next =
          Emulator.of(components(ModelAveraging::atModes), next, newer.runs(), parallel)
              .structure();
    }
    List<FittingData> split = byRegime(newer.data(), next);
    if (split.size() != parts.size()
        || split.stream().anyMatch(data -> data.size() == 0)
        || noise.filter(fit -> !fit.transform().admits(newer.data().values())).isPresent()) {
      return Optional.empty();
    }
    Regimes regimes = next.regimes();
    if (regimes != null && regimes.border() == Regimes.Border.JUMP) {
      double[][] points = newer.data().points();
      next =
          next.withRegimes(
              new Regimes(
                  regimes.border(),
                  regimes.points(),
                  ClassifierFit.of(points, next.labels(points), regimes.classifiers(), parallel)));
    }
    Optional<VaryingNoiseFit> newNoise = noise.map(fit -> fit.carriedTo(split.get(0)));
    next = next.withNoise(newNoise.map(VaryingNoiseFit::shape).orElse(null));
    List<FittingData> data = newNoise.isEmpty() ? split : byRegime(newer.data(), next);
    return Optional.of(
        new StructuredFit(
            newer,
            next,
            IntStream.range(0, parts.size())
                .mapToObj(
                    k ->
                        afresh
                            ? parts.get(k).searchedAgainOn(data.get(k))
                            : parts.get(k).carriedTo(data.get(k)))
                .toList(),
            newNoise));
  }

  boolean isWeighed() {
    return parts.stream().allMatch(ModelAveraging::isWeighed);
  }

  boolean settled() {
    return parts.stream().allMatch(ModelAveraging::settled);
  }

  /** One slice of work. No part is sampled until all are weighed. */
  StructuredFit advance(Parallel parallel) {
    Predicate<ModelAveraging> waits =
        isWeighed() ? ModelAveraging::settled : ModelAveraging::isWeighed;
    return new StructuredFit(
        problem,
        structure,
        parallel.map(
            parts.size(),
            k -> waits.test(parts.get(k)) ? parts.get(k) : parts.get(k).advance(parallel)),
        noise);
  }

  /** Those of every regime, by what is taken from its part. */
  List<MixtureComponent> components(Function<ModelAveraging, List<MixtureComponent>> taken) {
    return IntStream.range(0, parts.size())
        .boxed()
        .flatMap(k -> taken.apply(parts.get(k)).stream().map(component -> component.inRegime(k)))
        .toList();
  }

  boolean isAllConstant() {
    return parts.stream().allMatch(part -> part.data().isConstant());
  }

  boolean hasEvidentNoise() {
    return noise.filter(fit -> fit.evidence() > CLEAR_EVIDENCE).isPresent();
  }

  boolean hasLocalFeature() {
    return components(ModelAveraging::atModes).stream()
        .anyMatch(component -> component.window().isPresent());
  }

  boolean hasFolds() {
    return parts.stream().anyMatch(ModelAveraging::hasFolds);
  }

  /**
   * Each distinct point, as the others predict it with hyper-parameters that have not seen it,
   * where the folds were refitted.
   */
  List<Prediction> heldOut(Parallel parallel) {
    if (!hasFolds()) {
      return Emulator.of(components(ModelAveraging::atModes), structure, problem.runs(), parallel)
          .leavePointOut(parallel);
    }
    List<List<Prediction>> byFold =
        parallel.map(
            FittingData.FOLDS,
            fold ->
                Emulator.of(
                        components(part -> part.without(fold)),
                        structure.withNoise(noise.map(fit -> fit.without(fold)).orElse(null)),
                        problem.runs(),
                        parallel)
                    .leavePointOut(parallel));
    int[] folds = problem.data().folds();
    return IntStream.range(0, folds.length).mapToObj(i -> byFold.get(folds[i]).get(i)).toList();
  }
}
