package dev.sonde.model.fitting;

import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.gp.Hyperparameter;
import dev.sonde.model.gp.Hyperparameter.Role;
import dev.sonde.model.gp.kernel.FidelityFactor;
import dev.sonde.model.gp.kernel.ProductKernel;
import dev.sonde.model.gp.kernel.StationaryFactor;
import dev.sonde.model.gp.noise.NoiseModel;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Lays the free hyper-parameters of a kernel and a noise model out as one vector of coordinates,
 * the shapes last. Those that are pinned have no place in it, nor those that the runs can say
 * nothing of: the length scale of an input with one value, and the warp of one with two.
 */
final class HyperparameterLayout {
  private static final int RUNS_PER_WARP = 4;

  private final ProductKernel kernel;
  private final NoiseModel noise;
  private final int dimension;

  /**
   * Of the kernel's hyper-parameters, then the noise model's. Those that are not free keep them.
   */
  private final double[] values;

  private final int kernelCount;
  private final List<Hyperparameter> free;

  /** Where each free hyper-parameter is among the values. */
  private final int[] indices;

  private final double[] lower;
  private final double[] upper;

  HyperparameterLayout(ModelStructure structure, EmulatorSettings settings, double[][] points) {
    this(
        !settings.categories().isEmpty()
            ? CategoryKernels.of(structure, settings.structure(), points)
            : structure
                .form()
                .on(
                    StationaryFactor.over(
                        structure.kernel(), lengthScales(settings, points[0].length))),
        CategoryKernels.noise(settings.categories(), settings.nugget().orElse(0.0)),
        parameter ->
            !settings.isPinned()
                && !CategoryKernels.isIdle(parameter, settings.categories())
                && isFree(parameter, structure, settings, points),
        points[0].length);
  }

  HyperparameterLayout(
      ProductKernel kernel, NoiseModel noise, Predicate<Hyperparameter> isFree, int dimension) {
    this.kernel = kernel;
    this.noise = noise;
    this.dimension = dimension;
    values = Vectors.join(kernel.values(), noise.values());
    kernelCount = kernel.values().length;
    List<Hyperparameter> all =
        Stream.concat(kernel.hyperparameters().stream(), noise.hyperparameters().stream()).toList();
    indices =
        IntStream.range(0, all.size())
            .filter(i -> isFree.test(all.get(i)))
            .boxed()
            .sorted(Comparator.comparing(i -> all.get(i).role() == Role.SHAPE))
            .mapToInt(i -> i)
            .toArray();
    free = Arrays.stream(indices).mapToObj(all::get).toList();
    lower = free.stream().mapToDouble(Hyperparameter::lower).toArray();
    upper = free.stream().mapToDouble(Hyperparameter::upper).toArray();
  }

  private static double[] lengthScales(EmulatorSettings settings, int dimension) {
    double[] typical = new double[dimension];
    Arrays.fill(typical, Emulator.typicalLengthScale(dimension));
    return settings.lengthScales().orElse(typical);
  }

  private static boolean isFree(
      Hyperparameter parameter,
      ModelStructure structure,
      EmulatorSettings settings,
      double[][] points) {
    return switch (parameter.role()) {
      case LENGTH -> takesValues(2, parameter.input(), points);
      case WARP ->
          structure.warped()
              && takesValues(3, parameter.input(), points)
              && (structure.uncoupled() || canWarp(parameter.part(), settings, points));
      case NUGGET -> settings.nugget().isEmpty();
      case WEIGHT -> takesValues(2, parameter.input(), points);
      case NORMAL ->
          FidelityFactor.isRho(parameter)
              ? !structure.uncoupled()
              : settings.structure().covariate().isPresent()
                  || !parameter.inPart(0).equals(FidelityFactor.slope(parameter.input()));
      case SHAPE -> true;
    };
  }

  /** The process that a level of fidelity adds is often seen in too few runs to be warped. */
  private static boolean canWarp(int part, EmulatorSettings settings, double[][] points) {
    return part == 0
        || settings.categories().fidelity().orElseThrow().counts(points)[part]
            >= RUNS_PER_WARP * (points[0].length - 1);
  }

  private static boolean takesValues(int least, int input, double[][] points) {
    return Points.levels(points, input, least) == least;
  }

  /** In the order of the vector. */
  List<Hyperparameter> free() {
    return free;
  }

  /** The number of hyper-parameters, free or not. */
  int allCount() {
    return values.length;
  }

  /** The number of inputs. */
  int dimension() {
    return dimension;
  }

  double[] lower() {
    return lower;
  }

  double[] upper() {
    return upper;
  }

  ProductKernel kernel(double[] position) {
    return kernel.withValues(Arrays.copyOf(valuesAt(position), kernelCount));
  }

  NoiseModel noise(double[] position) {
    return noise.withValues(Arrays.copyOfRange(valuesAt(position), kernelCount, values.length));
  }

  /** The position at which the free hyper-parameters are those of this kernel and noise model. */
  double[] position(ProductKernel other, NoiseModel otherNoise) {
    double[] all = Vectors.join(other.values(), otherNoise.values());
    return IntStream.range(0, indices.length)
        .mapToDouble(i -> free.get(i).coordinateOf(all[indices[i]]))
        .toArray();
  }

  /** Picks the free hyper-parameters' derivatives from those of them all. */
  void pack(double[] all, double[] gradient) {
    Arrays.setAll(gradient, i -> all[indices[i]]);
  }

  private double[] valuesAt(double[] position) {
    double[] moved = values.clone();
    for (int i = 0; i < position.length; i++) {
      moved[indices[i]] = free.get(i).valueAt(position[i]);
    }
    return moved;
  }
}
