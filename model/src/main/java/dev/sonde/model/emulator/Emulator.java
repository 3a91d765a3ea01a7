package dev.sonde.model.emulator;

import dev.sonde.model.compute.Parallel;
import dev.sonde.model.gp.GaussianProcess;
import dev.sonde.model.gp.noise.NoiseShape;
import dev.sonde.model.gp.vecchia.Vecchia;
import dev.sonde.model.space.Fidelity;
import dev.sonde.model.space.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The emulator of one output: a weighted mixture of Gaussian processes for each of its regimes,
 * with the {@link OutputStructure} that joins and bounds them. Immutable.
 */
public final class Emulator {
  /** Points per projection, which bounds the memory that a prediction takes. */
  private static final int BLOCK = 512;

  /** For more runs than this, one factorisation is cheaper than conditioning on each. */
  private static final int MOST_CONDITIONINGS = 32;

  private final TrainingSet data;
  private final DistinctRuns distinct;
  private final OutputStructure structure;
  private final List<RegimeMixture> regimes;
  private final Optional<RegimeClassifier> classifier;

  private Emulator(
      TrainingSet data,
      DistinctRuns distinct,
      OutputStructure structure,
      List<RegimeMixture> regimes,
      Optional<RegimeClassifier> classifier) {
    this.data = data;
    this.distinct = distinct;
    this.structure = structure;
    this.regimes = regimes;
    this.classifier = classifier;
  }

  /** Of a smooth output. */
  public static Emulator of(
      List<MixtureComponent> components, TrainingSet data, Parallel parallel) {
    return of(components, OutputStructure.SMOOTH, data, parallel);
  }

  /**
   * Components whose transform cannot take their regime's runs are left out. A run that the
   * structure does not know joins the regime that explains it best.
   */
  public static Emulator of(
      List<MixtureComponent> components,
      OutputStructure structure,
      TrainingSet data,
      Parallel parallel) {
    DistinctRuns distinct = DistinctRuns.of(data);
    int[] labels = structure.labels(distinct.points());
    List<RegimeRuns> runs =
        IntStream.range(0, structure.regimeCount())
            .mapToObj(k -> RegimeRuns.of(structure, distinct, labels, k))
            .toList();
    if (runs.stream()
        .anyMatch(own -> own.exact().size() == 0)) { // The structure was found on other runs.
      return of(
          List.of(), OutputStructure.SMOOTH.withBounds(structure.bounds(), false), data, parallel);
    }
    Optional<ToDoubleFunction<double[]>> shape =
        Optional.ofNullable(structure.noise()).map(NoiseShape::function);
    List<RegimeMixture> regimes = new ArrayList<>();
    for (RegimeRuns own : runs) {
      List<MixtureComponent> usable = own.usable(components, regimes.size());
      regimes.add(
          new RegimeMixture(parallel.map(usable.size(), m -> own.member(usable.get(m), shape))));
    }
    Optional<RegimeClassifier> classifier =
        Optional.ofNullable(structure.regimes())
            .filter(found -> found.border() == Regimes.Border.JUMP)
            .map(found -> RegimeClassifier.of(found.classifiers(), distinct.points(), labels));
    Emulator emulator = new Emulator(data, distinct, structure, regimes, classifier);
    return Arrays.stream(labels).anyMatch(label -> label == OutputStructure.UNLABELLED)
        ? of(components, emulator.labelling(distinct, structure, parallel), data, parallel)
        : emulator;
  }

  /**
   * A structure with the same regimes as its own, in which each of these points that has no label
   * joins the regime that explains it best.
   */
  public OutputStructure labelling(DistinctRuns runs, OutputStructure known, Parallel parallel) {
    int[] labels = known.labels(runs.points());
    int[] open =
        IntStream.range(0, labels.length)
            .filter(i -> labels[i] == OutputStructure.UNLABELLED)
            .toArray();
    double[] means = runs.means();
    List<Integer> found =
        inBlocks(
            open.length,
            parallel,
            (from, to) -> {
              double[][] points = Points.pick(runs.points(), Arrays.copyOfRange(open, from, to));
              List<List<Prediction>> given =
                  byRegime(member -> member.process().marginals(points), Parallel.SERIAL);
              List<Prediction> whole = joined(given, classifier.map(own -> own.shares(points)));
              return IntStream.range(0, points.length)
                  .mapToObj(
                      j ->
                          RegimeMixing.likeliest(
                              given.stream().map(own -> own.get(j)).toList(),
                              whole.get(j),
                              means[open[from + j]]))
                  .toList();
            });
    for (int j = 0; j < open.length; j++) {
      labels[open[j]] = found.get(j);
    }
    return known.relabelled(runs.points(), labels);
  }

  /** {@code block} gives the items from one index up to another. */
  private static <T> List<T> inBlocks(
      int count, Parallel parallel, BiFunction<Integer, Integer, List<T>> block) {
    return parallel
        .map(
            (count + BLOCK - 1) / BLOCK,
            i -> block.apply(i * BLOCK, Math.min(count, (i + 1) * BLOCK)))
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  /** With typical hyper-parameters, for runs that say nothing of them or have not been fitted. */
  public static Emulator provisional(TrainingSet data) {
    return of(List.of(), data, Parallel.SERIAL);
  }

  /** Distances in the unit cube grow as √d, and so do the length scales that runs can reveal. */
  public static double typicalLengthScale(int dimension) {
    return 0.5 * Math.sqrt(dimension);
  }

  /**
   * With the same hyper-parameters and structure, on these runs. A few new points at the end cost
   * O(n²) each, unless there are regimes or censored runs; anything else costs a factorisation.
   */
  public Emulator conditionedOn(TrainingSet runs, Parallel parallel) {
    int added = runs.size() - data.size();
    if (!runs.startsWith(data)) {
      return of(components(), structure, runs, parallel);
    }
    if (added == 0) {
      return this;
    }
    DistinctRuns grown = DistinctRuns.of(runs);
    List<MixtureMember> members =
        members().stream()
            .filter(
                member ->
                    Arrays.stream(runs.values(), data.size(), runs.size())
                        .allMatch(member.component().scale()::admits))
            .toList();
    if (added > (isApproximate() ? data.size() / 10 : MOST_CONDITIONINGS)
        || grown.size() != distinct.size() + added
        || regimes.size() > 1
        || structure.censored()
        || members.isEmpty()) {
      return of(components(), structure, runs, parallel);
    }
    for (int i = distinct.size(); i < grown.size(); i++) {
      int index = i;
      members =
          members.stream()
              .map(
                  member ->
                      member.condition(grown.points()[index], grown.values()[index][0], index))
              .toList();
    }
    return new Emulator(runs, grown, structure, List.of(new RegimeMixture(members)), classifier);
  }

  /** What a run at each point would give; its noise is part of the error. */
  public List<Prediction> predict(double[][] points) {
    return predict(points, Parallel.SERIAL);
  }

  /** The same, a block to a task. */
  public List<Prediction> predict(double[][] points, Parallel parallel) {
    return inBlocks(
        points.length, parallel, (from, to) -> block(Arrays.copyOfRange(points, from, to)));
  }

  /**
   * The mean of each of its predictions. Without a transform, bounds or regimes, that needs no
   * variance.
   */
  public double[] means(double[][] points, Parallel parallel) {
    return parallel
        .mapBlocks(
            points,
            BLOCK,
            block ->
                isLopsided()
                    ? block(block).stream().mapToDouble(Prediction::mean).toArray()
                    : regimes.get(0).means(block))
        .stream()
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  private List<Prediction> block(double[][] points) {
    return joined(
        byRegime(member -> member.process().marginals(points), Parallel.SERIAL),
        classifier.map(own -> own.shares(points)));
  }

  /**
   * Each run as those at other points predict it, with the hyper-parameters held. NaN for a lone
   * point.
   */
  public List<Prediction> leaveOneOut(Parallel parallel) {
    return Arrays.stream(distinct.pointOfRun()).mapToObj(leavePointOut(parallel)::get).toList();
  }

  /**
   * The same for each of the {@link #distinct} points. With very many, it is NaN but for a sample.
   */
  public List<Prediction> leavePointOut(Parallel parallel) {
    double[][] points = distinct.points();
    boolean[] wanted = new boolean[points.length];
    Arrays.stream(Points.scrambled(points))
        .skip(isApproximate() ? Math.max(0, points.length - Vecchia.CHECKED) : 0)
        .forEach(i -> wanted[i] = true);
    return joined(
        byRegime(
            member -> member.seen().leftOut(member.process(), points, i -> wanted[i]), parallel),
        classifier.map(own -> own.leftOutShares(points)));
  }

  /** Whether it has so many runs that a process is a {@link Vecchia} one. */
  public boolean isApproximate() {
    return members().stream().anyMatch(member -> member.process() instanceof Vecchia);
  }

  /** By regime and point. */
  private List<List<Prediction>> byRegime(
      Function<MixtureMember, GaussianProcess.Marginals> marginals, Parallel parallel) {
    double magnitude =
        members().stream()
            .mapToDouble(member -> member.component().scale().magnitude())
            .max()
            .orElseThrow();
    return regimes.stream()
        .map(
            regime ->
                regime.predictions(
                    parallel.map(
                        regime.members().size(), m -> marginals.apply(regime.members().get(m))),
                    magnitude,
                    structure))
        .toList();
  }

  /**
   * {@code shares} are a classifier's, by point and regime; without them, regimes meet at kinks.
   */
  private List<Prediction> joined(List<List<Prediction>> byRegime, Optional<double[][]> shares) {
    if (byRegime.size() == 1) {
      return byRegime.get(0);
    }
    boolean greatest = structure.border().equals(Optional.of(Regimes.Border.GREATEST));
    return IntStream.range(0, byRegime.get(0).size())
        .mapToObj(
            i -> {
              List<Prediction> own =
                  byRegime.stream().map(predictions -> predictions.get(i)).toList();
              return shares.isPresent()
                  ? RegimeMixing.jump(own, shares.get()[i])
                  : RegimeMixing.kink(own, greatest);
            })
        .toList();
  }

  /**
   * Of about so many members, and one for each regime at least, drawn systematically by weight from
   * {@code offset} in [0, 1).
   */
  public Emulator thinned(int most, double offset) {
    return with(
        regimes.stream()
            .map(regime -> regime.thinned(Math.max(1, most / regimes.size()), offset))
            .toList());
  }

  /** With every member's variance multiplied by this factor. */
  public Emulator calibrated(double factor) {
    return with(
        regimes.stream()
            .map(
                regime ->
                    new RegimeMixture(
                        regime.members().stream()
                            .map(member -> member.with(member.component().calibrated(factor)))
                            .toList()))
            .toList());
  }

  /**
   * With only the members that its means and sds need, for predictions in bulk. Criteria and goals
   * use them all, since they go by the members' disagreement and by the far tails.
   */
  public Emulator pruned() {
    List<MixtureMember> kept = new ArrayList<>();
    double total = 0;
    for (MixtureMember member : members()) {
      MixtureComponent whole = member.component();
      MixturePruning.Kept own = whole.kept().orElse(new MixturePruning.Kept(0, 1));
      total += own.weight();
      if (own.weight() > 0) {
        kept.add(
            member.with(
                whole
                    .weighted(own.weight() / whole.weight())
                    .calibrated(own.widening())
                    .keptAs(Optional.empty())));
      }
    }
    // A later run may have ruled out a member that was kept.
    return regimes.size() == 1 && Math.abs(total - 1) < 1e-9 ? withMembers(kept) : this;
  }

  /** It must have one regime. */
  Emulator withMembers(List<MixtureMember> others) {
    return with(List.of(new RegimeMixture(others)));
  }

  private Emulator with(List<RegimeMixture> others) {
    return new Emulator(data, distinct, structure, others, classifier);
  }

  /** All of its runs, also those that are set aside. */
  public TrainingSet data() {
    return data;
  }

  public DistinctRuns distinct() {
    return distinct;
  }

  public OutputStructure structure() {
    return structure;
  }

  /** The indices of the runs that are set aside. */
  public int[] setAside() {
    return runs(label -> label == OutputStructure.SET_ASIDE);
  }

  /** The indices of the others. */
  public int[] trusted() {
    return runs(label -> label != OutputStructure.SET_ASIDE);
  }

  /** Those of the trusted runs that its accuracy is judged by: at the top level of any fidelity. */
  public int[] checked() {
    return Arrays.stream(trusted()).filter(i -> isTop(data.points()[i])).toArray();
  }

  /** Empty too until it has been fitted to runs that differ. */
  public Optional<Fidelity> fidelity() {
    return regimes.get(0).members().get(0).component().fidelity();
  }

  public boolean isTop(double[] point) {
    return fidelity().map(levels -> levels.isTop(point)).orElse(true);
  }

  private int[] runs(IntPredicate byLabel) {
    int[] labels = structure.labels(distinct.points());
    return IntStream.range(0, data.size())
        .filter(i -> byLabel.test(labels[distinct.pointOfRun()[i]]))
        .toArray();
  }

  /**
   * Whether it has bounds or regimes, near which a mean and a standard deviation do not describe
   * its predictions.
   */
  public boolean isLopsided() {
    return regimes.size() > 1 || !structure.bounds().equals(Bounds.NONE);
  }

  public List<RegimeMixture> regimes() {
    return regimes;
  }

  /** Present if the regimes meet at jumps. */
  public Optional<RegimeClassifier> classifier() {
    return classifier;
  }

  /** Those of every regime. */
  public List<MixtureMember> members() {
    return regimes.size() == 1
        ? regimes.get(0).members()
        : regimes.stream().flatMap(regime -> regime.members().stream()).toList();
  }

  public List<MixtureComponent> components() {
    return members().stream().map(MixtureMember::component).toList();
  }
}
