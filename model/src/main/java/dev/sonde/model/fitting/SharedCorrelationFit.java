package dev.sonde.model.fitting;

import dev.sonde.model.compute.IncrementalTask;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.MixtureComponent;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.gp.kernel.Kernels;
import dev.sonde.model.linalg.RowOps;
import dev.sonde.model.mcmc.LogDensity;
import dev.sonde.model.optimisation.Lbfgs;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Fits several outputs at the same points with one correlation, each keeping its own trend and
 * variance (Gu and Berger's parallel partial process). Where each alone would take noise for
 * signal, together they settle the hyper-parameters. Immutable.
 */
public final class SharedCorrelationFit
    implements IncrementalTask<List<TrainingSet>, List<List<MixtureComponent>>> {
  private static final int STEPS_PER_SLICE = 10;

  private final EmulatorSettings settings;
  private final List<TrainingSet> data;
  private final Map<ModelStructure, Lbfgs> earlier;
  private final List<Climb> climbs;

  private record Climb(ModelStructure structure, Joint density, Lbfgs state) {}

  /** The outputs' likelihoods, times the prior once. */
  private record Joint(List<HyperparameterPosterior> outputs) implements LogDensity {
    @Override
    public double[] lower() {
      return outputs.get(0).lower();
    }

    @Override
    public double[] upper() {
      return outputs.get(0).upper();
    }

    @Override
    public double at(double[] position, double[] gradient) {
      double sum = outputs.get(0).at(position, gradient);
      double[] own = new double[gradient.length];
      for (int j = 1; j < outputs.size() && Double.isFinite(sum); j++) {
        sum += outputs.get(j).logLikelihood(position, own);
        RowOps.addScaled(gradient, 1, own, own.length);
      }
      return sum;
    }
  }

  private SharedCorrelationFit(
      EmulatorSettings settings,
      List<TrainingSet> data,
      Map<ModelStructure, Lbfgs> earlier,
      List<Climb> climbs) {
    this.settings = settings;
    this.data = data;
    this.earlier = earlier;
    this.climbs = climbs;
  }

  /** The settings must name the transform. */
  public static SharedCorrelationFit of(EmulatorSettings settings, List<TrainingSet> data) {
    return new SharedCorrelationFit(settings, data, Map.of(), List.of());
  }

  @Override
  public SharedCorrelationFit advance(Parallel parallel) {
    List<ModelStructure> structures = structures();
    return new SharedCorrelationFit(
        settings,
        data,
        earlier,
        parallel.map(
            structures.size(),
            i ->
                climbs.isEmpty()
                    ? begin(structures.get(i))
                    : new Climb(
                        structures.get(i),
                        climbs.get(i).density,
                        climbs.get(i).state.climb(STEPS_PER_SLICE))));
  }

  /**
   * Fewer than for one output: pooled data can afford warps, so only warped structures are tried
   * where any is, and Matérn 7/2 adds little.
   */
  private List<ModelStructure> structures() {
    List<ModelStructure> all = ModelStructure.candidates(settings, FittingData.of(data.get(0)));
    boolean warped = all.stream().anyMatch(ModelStructure::warped);
    return all.stream()
        .filter(
            structure ->
                structure.warped() == warped
                    && !structure.uncoupled()
                    && (settings.kernel().isPresent()
                        || !structure.kernel().equals(Kernels.MATERN72)))
        .limit(ModeSearch.mostStructures(data.get(0).size()))
        .toList();
  }

  private Climb begin(ModelStructure structure) {
    Joint density =
        new Joint(
            data.stream()
                .map(
                    output ->
                        new HyperparameterPosterior(
                            structure, settings, FittingData.of(output, settings.categories())))
                .toList());
    HyperparameterPosterior first = density.outputs.get(0);
    Lbfgs fresh = Lbfgs.from(density, first.climbStart(1, new Seed(0).rng()));
    Lbfgs state =
        Optional.ofNullable(earlier.get(structure))
            .filter(old -> old.position().length == first.size())
            .map(old -> old.carriedTo(density))
            .filter(carried -> carried.value() > fresh.value())
            .orElse(fresh);
    return new Climb(structure, density, state);
  }

  @Override
  public SharedCorrelationFit carriedTo(List<TrainingSet> newer) {
    return new SharedCorrelationFit(
        settings,
        newer,
        climbs.stream().collect(Collectors.toMap(Climb::structure, Climb::state)),
        List.of());
  }

  @Override
  public boolean settled() {
    return !climbs.isEmpty() && climbs.stream().allMatch(climb -> climb.state.converged());
  }

  /**
   * By output, a component for each structure; the structures are weighed as for one output alone.
   */
  @Override
  public List<List<MixtureComponent>> result(Parallel parallel) {
    return parallel.map(data.size(), this::components);
  }

  private List<MixtureComponent> components(int output) {
    FittingData own = FittingData.of(data.get(output), settings.categories());
    List<MixtureComponent> plain =
        climbs.stream()
            .map(climb -> climb.density.outputs.get(output).component(1, climb.state.position()))
            .toList();
    List<LooScore> scores = plain.stream().map(component -> LooScore.of(component, own)).toList();
    List<LooScore> optimisms =
        climbs.stream()
            .map(climb -> LooScore.usualOptimism(climb.density.outputs.get(output)))
            .toList();
    double[] weights =
        PosteriorMode.weights(
            IntStream.range(0, plain.size())
                .mapToObj(i -> scores.get(i).times(optimisms.get(i)))
                .toList());
    return IntStream.range(0, plain.size())
        .mapToObj(
            i ->
                plain
                    .get(i)
                    .weighted(weights[i])
                    .calibrated(
                        settings.kernel().isPresent()
                            ? 1
                            : scores.get(i).meanSquaredZ()
                                * Math.pow(optimisms.get(i).meanSquaredZ(), 1.0 / data.size())))
        .toList();
  }
}
