package dev.sonde.model.structure;

import dev.sonde.model.compute.Parallel;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.MixtureComponent;
import dev.sonde.model.emulator.OutputScale;
import dev.sonde.model.emulator.OutputStructure;
import dev.sonde.model.emulator.OutputTransform;
import dev.sonde.model.emulator.Regimes;
import dev.sonde.model.emulator.Regimes.Border;
import dev.sonde.model.fitting.ClassifierFit;
import dev.sonde.model.fitting.EmulatorSettings;
import dev.sonde.model.fitting.FittingData;
import dev.sonde.model.fitting.ModelAveraging;
import dev.sonde.model.fitting.VaryingNoiseFit;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The structures that a fit's residuals call for. Each is a quick search's best guess;
 * cross-validation then decides.
 */
final class StructureProposals {
  /** An error below this share of the output's variance calls for nothing. */
  private static final double NEGLIGIBLE = 1e-6;

  /** Above this share, regimes and varying noise are looked for however the errors are spread. */
  private static final double ROUGH = 0.003;

  /**
   * Below that, regimes are looked for only if the errors' kurtosis is above this; a normal law's
   * is 3.
   */
  private static final double HEAVY_TAILS = 8;

  /**
   * Bad runs and regimes need this many points, and two more for each input; varying noise needs
   * twice as many.
   */
  private static final int FEWEST_POINTS = 8;

  enum Kind {
    CENSORING,
    PLATEAUS,
    BAD_RUNS,
    REGIMES,
    VARYING_NOISE
  }

  private final StructuredFit fit;
  private final OutputStructure structure;
  private final FittingData data;
  private final int[] labels;
  private final Parallel parallel;

  /** Of the held-out errors at the points that are not set aside. */
  private final double unexplained;

  private final double kurtosis;

  StructureProposals(ScoredFit scored, Parallel parallel) {
    this.parallel = parallel;
    fit = scored.fit();
    structure = fit.structure();
    data = fit.problem().data();
    labels = structure.labels(data.points());
    int[] trusted = scored.trusted();
    OutputScale scale = OutputScale.of(OutputTransform.NONE, data.subset(trusted).values());
    double[] squares =
        Arrays.stream(trusted)
            .mapToDouble(
                i ->
                    Math.pow(
                        scale.toLatent(data.runs().values()[i][0])
                            - scale.toLatent(scored.heldOut().get(i).mean()),
                        2))
            .filter(Double::isFinite)
            .toArray();
    unexplained = Arrays.stream(squares).average().orElse(0);
    kurtosis = Vectors.square(squares) / squares.length / (unexplained * unexplained);
  }

  /** Not yet advanced. */
  List<StructuredFit> of(Kind kind) {
    return switch (kind) {
      case CENSORING -> censoring().map(fit::under).stream().toList();
      case PLATEAUS -> plateaus().map(fit::under).stream().toList();
      case BAD_RUNS -> badRuns().map(fit::under).stream().toList();
      case REGIMES -> regimes().map(fit::under).stream().toList();
      case VARYING_NOISE -> varyingNoise().stream().map(fit::with).toList();
    };
  }

  /**
   * Repeats that differ cannot be left out together once some of them are censored, so then
   * predictions are only cut to the bounds.
   */
  private Optional<OutputStructure> censoring() {
    OutputStructure censored = structure.withBounds(structure.bounds(), true);
    int exact = censored.exact(data.runs(), labels, 0).length;
    return structure.regimes() == null
            && !data.runs().hasScatter()
            && exact >= 2
            && exact < structure.exact(data.runs(), labels, 0).length
        ? Optional.of(censored)
        : Optional.empty();
  }

  /** A constant regime for each value that many points share, and one for the other points. */
  private Optional<OutputStructure> plateaus() {
    List<Double> plateaus = Plateaus.of(data.runs());
    if (plateaus.isEmpty()
        || structure.regimes() != null
        || structure.noise() != null
        || data.runs().hasScatter()) {
      return Optional.empty();
    }
    int[] split = new int[labels.length];
    Arrays.setAll(
        split,
        i ->
            labels[i] < 0
                ? labels[i]
                : Math.floorMod(
                    plateaus.indexOf(data.runs().values()[i][0] + 0.0), plateaus.size() + 1));
    return withRegimes(Border.JUMP, split);
  }

  private Optional<OutputStructure> badRuns() {
    if (fit.problem().settings().structure().stochastic() || unexplained < NEGLIGIBLE) {
      return Optional.empty();
    }
    int[] next = labels.clone();
    for (int k = 0; k < structure.regimeCount(); k++) {
      int[] own = structure.exact(data.runs(), labels, k);
      FittingData part = fit.parts().get(k).data();
      if (hasEnough(part, 1)) {
        SearchData searched = SearchData.of(part);
        Arrays.stream(BadRunSearch.of(SubsetFit.of(searched, searched.all())))
            .forEach(j -> next[own[j]] = OutputStructure.SET_ASIDE);
      }
    }
    long aside = Arrays.stream(next).filter(label -> label < 0).count();
    return Arrays.equals(next, labels) || aside > BadRunSearch.most(next.length)
        ? Optional.empty()
        : Optional.of(structure.relabelled(data.points(), next));
  }

  private Optional<OutputStructure> regimes() {
    if (structure.censored()
        || structure.noise() != null
        || !hasEnough(data, 1)
        || !(unexplained > ROUGH || (unexplained > 100 * NEGLIGIBLE && kurtosis > HEAVY_TAILS))) {
      return Optional.empty();
    }
    int[] seen = Points.scattered(data.size(), RegimeSearch.MOST_POINTS);
    List<int[]> groups =
        IntStream.range(0, structure.regimeCount())
            .mapToObj(
                k -> IntStream.range(0, seen.length).filter(j -> labels[seen[j]] == k).toArray())
            .toList();
    if (data.subset(seen).isConstant() || groups.stream().anyMatch(group -> group.length == 0)) {
      return Optional.empty();
    }
    SearchData searched = SearchData.of(data.subset(seen));
    return RegimeSearch.of(
            groups.stream().map(group -> SubsetFit.of(searched, group)).toList(),
            fit.problem().seed().branch("regimes"),
            parallel)
        .flatMap(partition -> completed(partition, seen));
  }

  /** Labels every point. One that no regime explains stays out only if it is far from them all. */
  private Optional<OutputStructure> completed(TrialPartition partition, int[] seen) {
    List<SubsetFit> regimes = partition.regimes();
    int[] split = new int[labels.length];
    Arrays.setAll(split, i -> labels[i] < 0 ? labels[i] : OutputStructure.UNLABELLED);
    for (int j = 0; j < seen.length; j++) {
      int point = j;
      boolean stray =
          !fit.problem().settings().structure().stochastic()
              && data.runs().values()[seen[j]].length == 1
              && regimes.stream().allMatch(regime -> BadRunSearch.isFar(regime, point));
      split[seen[j]] =
          partition.likeliest()[j] >= 0 || stray
              ? partition.likeliest()[j]
              : OutputStructure.UNLABELLED;
    }
    List<MixtureComponent> quick =
        IntStream.range(0, regimes.size())
            .mapToObj(k -> regimes.get(k).fit().component().inRegime(k))
            .toList();
    return withRegimes(partition.border(), split)
        .filter(found -> found.regimeCount() == regimes.size())
        .map(found -> Emulator.of(quick, found, fit.problem().runs(), parallel).structure());
  }

  /** Empty unless there are several regimes, each with a point. */
  private Optional<OutputStructure> withRegimes(Border border, int[] split) {
    long count = Arrays.stream(split).filter(label -> label >= 0).distinct().count();
    if (count < 2 || count <= Arrays.stream(split).max().orElseThrow()) {
      return Optional.empty();
    }
    List<Regimes.ClassifierKernel> classifiers =
        border == Border.JUMP
            ? ClassifierFit.of(data.points(), split, List.of(), parallel)
            : List.of();
    return Optional.of(
        structure
            .withBounds(structure.bounds(), false)
            .withRegimes(Regimes.of(border, data.points(), split, classifiers))
            .relabelled(data.points(), split));
  }

  /** On the output's own scale, and on that of the heaviest process. */
  private List<VaryingNoiseFit> varyingNoise() {
    EmulatorSettings settings = fit.problem().settings();
    ModelAveraging part = fit.parts().get(0);
    boolean scatter = fit.problem().isStochastic();
    if (structure.regimes() != null
        || settings.nugget().isPresent()
        || !hasEnough(part.data(), scatter ? 1 : 2)
        || !(scatter || unexplained > ROUGH)) {
      return List.of();
    }
    OutputTransform leading = part.atModes().get(0).scale().transform();
    List<OutputTransform> transforms =
        Stream.of(leading, settings.transform().isPresent() ? leading : OutputTransform.NONE)
            .distinct()
            .toList();
    return parallel
        .map(transforms.size(), t -> VaryingNoiseFit.of(transforms.get(t), part.data()))
        .stream()
        .flatMap(Optional::stream)
        .toList();
  }

  private static boolean hasEnough(FittingData part, int multiple) {
    return part.size() >= multiple * FEWEST_POINTS + 2 * part.dimension() && !part.isConstant();
  }
}
