package dev.sonde.model.structure;

import dev.sonde.model.compute.IncrementalTask;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.Bounds;
import dev.sonde.model.emulator.DoubtfulRuns;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.EmulatorFit;
import dev.sonde.model.emulator.FitMethod;
import dev.sonde.model.emulator.FitWarning;
import dev.sonde.model.emulator.HeldOutRun;
import dev.sonde.model.emulator.MixtureComponent;
import dev.sonde.model.emulator.MixturePruning;
import dev.sonde.model.emulator.OutputStructure;
import dev.sonde.model.emulator.Prediction;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.emulator.Validation;
import dev.sonde.model.fitting.EmulatorSettings;
import dev.sonde.model.fitting.FittingData;
import dev.sonde.model.fitting.ModelAveraging;
import dev.sonde.model.fitting.StructureSettings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * From one output's runs to its emulator: a search for its structure, then a sample of the
 * hyper-parameters. After new runs the structure is carried on; it is searched for again when they
 * have grown by a quarter, or when one of them calls it into doubt. Immutable.
 */
public final class EmulatorFitting implements IncrementalTask<TrainingSet, EmulatorFit> {
  /**
   * Past so many distinct points, whose likelihood takes a second, a {@link ManyRunsFitting} takes
   * over.
   */
  public static final int MOST_EXACT = 3_000;

  /**
   * With fewer points, the members' disagreement makes the prediction's tails, and costs little.
   */
  private static final int FEWEST_TO_PRUNE = 40;

  private static final double GROWTH = 1.25;

  /** A result this far out, as a normal deviate, calls the structure into doubt. */
  private static final double SURPRISE = 4;

  private final FitProblem problem;

  /** Empty before any fit has settled on a structure. */
  private final Optional<Chosen> chosen;

  /** Present while the structure is being searched for. */
  private final Optional<StructureSearch> search;

  /**
   * The structure in use. Its fit may be on earlier runs.
   *
   * @param searchedAt the {@link FitProblem#extent} at the search that chose it
   * @param folds from that search
   * @param unused a structure that the search preferred, and the goal cannot use
   */
  private record Chosen(
      StructuredFit fit,
      double searchedAt,
      List<HeldOutRun> folds,
      Optional<OutputStructure> unused) {
    Chosen with(StructuredFit next) {
      return new Chosen(next, searchedAt, folds, unused);
    }
  }

  private EmulatorFitting(
      FitProblem problem, Optional<Chosen> chosen, Optional<StructureSearch> search) {
    this.problem = problem;
    this.chosen = chosen;
    this.search = search;
  }

  /** {@code outputs} is the number of such fits that the study needs. */
  public static IncrementalTask<TrainingSet, EmulatorFit> of(
      EmulatorSettings settings, Seed seed, TrainingSet data, int outputs) {
    Function<TrainingSet, IncrementalTask<TrainingSet, EmulatorFit>> exact =
        runs -> of(settings, seed, runs, new ModelAveraging.Effort(outputs, true));
    return settings.categories().fidelity().isPresent()
        ? exact.apply(data)
        : ManyRunsFitting.of(settings, exact, data);
  }

  public static IncrementalTask<TrainingSet, EmulatorFit> of(
      EmulatorSettings settings, Seed seed, TrainingSet data) {
    return of(settings, seed, data, 1);
  }

  /** Exact, however many the runs. */
  public static IncrementalTask<TrainingSet, EmulatorFit> of(
      EmulatorSettings settings, Seed seed, TrainingSet data, ModelAveraging.Effort effort) {
    return new EmulatorFitting(
        new FitProblem(settings, seed, effort, data, FittingData.of(data, settings.categories())),
        Optional.empty(),
        Optional.empty());
  }

  @Override
  public EmulatorFitting carriedTo(TrainingSet data) {
    return new EmulatorFitting(
        problem.on(data), chosen.filter(last -> last.fit.isWeighed()), Optional.empty());
  }

  @Override
  public boolean settled() {
    return search.isEmpty() && isCurrent() && chosen.orElseThrow().fit.settled();
  }

  /** Whether the chosen fit is on the present runs. */
  private boolean isCurrent() {
    return chosen.filter(last -> last.fit.problem().equals(problem)).isPresent();
  }

  @Override
  public EmulatorFitting advance(Parallel parallel) {
    if (search.isPresent()) {
      StructureSearch next = search.get().advance(parallel);
      return next.isOver()
          ? using(choice(next))
          : new EmulatorFitting(problem, chosen, Optional.of(next));
    }
    if (chosen.isEmpty()) {
      return searching(StructuredFit.smooth(problem), Optional.empty());
    }
    Chosen last = chosen.get();
    if (isCurrent()) {
      return using(last.with(last.fit.advance(parallel)));
    }
    boolean afresh = problem.extent() >= GROWTH * last.searchedAt || isInDoubt(last.fit, parallel);
    Optional<StructuredFit> carried = last.fit.carriedTo(problem, afresh, parallel);
    if (!afresh && carried.isPresent()) {
      return using(last.with(carried.get()));
    }
    OutputStructure structure = last.fit.structure();
    return structure.withBounds(Bounds.NONE, structure.censored()).equals(OutputStructure.SMOOTH)
            && carried.isPresent()
        ? searching(carried.get(), Optional.empty())
        // Runs that were set aside must be found bad again, since later runs may have borne them
        // out.
        : searching(
            StructuredFit.smooth(problem), carried.filter(fit -> structure.setAside().isEmpty()));
  }

  /**
   * Whether the newer runs show another floor, lie beside one that is set aside, or hold a
   * surprise.
   */
  private boolean isInDoubt(StructuredFit last, Parallel parallel) {
    TrainingSet known = last.problem().runs();
    TrainingSet runs = problem.runs();
    if (!runs.startsWith(known)
        || !problem.bounds().equals(last.structure().bounds())
        || problem.searches() != last.problem().searches()) {
      return true;
    }
    if (!problem.searches() || runs.size() == known.size()) {
      return false;
    }
    TrainingSet fresh = runs.subset(IntStream.range(known.size(), runs.size()).toArray());
    Emulator emulator =
        Emulator.of(last.components(ModelAveraging::atModes), last.structure(), known, parallel);
    List<Prediction> predictions = emulator.predict(fresh.points());
    return IntStream.range(0, fresh.size())
        .anyMatch(
            i ->
                DoubtfulRuns.isBeside(emulator, fresh.points()[i])
                    || HeldOutRun.of(fresh.points()[i], fresh.values()[i], predictions.get(i), 1)
                        .filter(run -> run.deviate() > SURPRISE)
                        .isPresent());
  }

  private Chosen choice(StructureSearch over) {
    ScoredFit best = over.leader().orElseThrow();
    ScoredFit usable =
        problem.settings().structure().search() == StructureSettings.Search.DIFFERENTIABLE
            ? over.differentiable().orElseThrow()
            : best;
    return new Chosen(
        usable.fit(),
        problem.extent(),
        usable.folds(),
        Optional.of(best.fit().structure()).filter(found -> !usable.equals(best)));
  }

  private EmulatorFitting using(Chosen next) {
    return new EmulatorFitting(problem, Optional.of(next), Optional.empty());
  }

  private EmulatorFitting searching(StructuredFit smooth, Optional<StructuredFit> earlier) {
    return new EmulatorFitting(problem, chosen, Optional.of(StructureSearch.from(smooth, earlier)));
  }

  /**
   * A regime's own folds hold the noise's shape fixed, so they miss its error; the search's folds
   * show it.
   */
  private double noiseWidening(Chosen last) {
    return last.fit.noise().isPresent() && problem.settings().calibrates()
        ? Math.max(1, Validation.widening(last.folds))
        : 1;
  }

  @Override
  public EmulatorFit result(Parallel parallel) {
    Chosen last = chosen.orElseThrow();
    List<ModelAveraging> parts = last.fit.parts();
    List<ModelAveraging.Mixture> mixtures =
        parts.stream().map(part -> part.result(parallel)).toList();
    double widening = noiseWidening(last);
    List<MixtureComponent> components =
        IntStream.range(0, parts.size())
            .boxed()
            .flatMap(
                k ->
                    mixtures.get(k).components().stream()
                        .map(own -> own.inRegime(k).calibrated(widening)))
            .toList();
    List<FitWarning> warnings =
        new ArrayList<>(
            mixtures.stream().flatMap(mixture -> mixture.warnings().stream()).distinct().toList());
    last.unused.ifPresent(
        structure -> warnings.add(new FitWarning.StructureUnused(structure.regimes() != null)));
    DoubleSummaryStatistics span = Arrays.stream(problem.runs().values()).summaryStatistics();
    Bounds stated = problem.settings().structure().bounds();
    if (span.getMin() < stated.lower() || span.getMax() > stated.upper()) {
      warnings.add(new FitWarning.BeyondBounds(span.getMin(), span.getMax()));
    }
    Emulator whole = Emulator.of(components, last.fit.structure(), problem.runs(), parallel);
    // The modes of a field, which refit no folds, are mixed with other processes afterwards.
    return EmulatorFit.of(
        problem.effort().refitsFolds() && whole.distinct().size() >= FEWEST_TO_PRUNE
            ? MixturePruning.of(whole, parallel)
            : whole,
        mixtures.stream()
            .map(ModelAveraging.Mixture::method)
            .filter(method -> !method.equals(FitMethod.NONE))
            .findFirst()
            .orElse(FitMethod.NONE),
        warnings,
        last.folds,
        problem.settings().structure().stochastic(),
        parallel);
  }
}
