package dev.sonde.model.inference;

import dev.sonde.model.emulation.Transform;
import dev.sonde.model.kriging.Kernel;
import dev.sonde.model.kriging.Kernels;
import java.util.Optional;

/**
 * What the user asked of one output's emulator. Whatever is empty is left to sonde.
 *
 * @param lengthScales on the unit cube; if given, nothing that is empty is chosen from the data
 * @param variance of the process, on the transformed output
 */
public record EmulatorSettings(
    Optional<Kernel> kernel,
    Optional<TrendKind> trend,
    Optional<Transform> transform,
    Optional<Inference> inference,
    Optional<Double> nugget,
    Optional<double[]> lengthScales,
    Optional<Double> variance) {

  public static final EmulatorSettings AUTO =
      new EmulatorSettings(
          Optional.empty(),
          Optional.empty(),
          Optional.empty(),
          Optional.empty(),
          Optional.empty(),
          Optional.empty(),
          Optional.empty());

  /** For the labels of success and failure: rough, and quick to fit. */
  public static final EmulatorSettings SURVIVAL =
      new EmulatorSettings(
          Optional.of(Kernels.MATERN32),
          Optional.of(TrendKind.CONSTANT),
          Optional.of(Transform.NONE),
          Optional.of(Inference.MAP),
          Optional.empty(),
          Optional.empty(),
          Optional.empty());

  public EmulatorSettings withTransform(Optional<Transform> own) {
    return new EmulatorSettings(kernel, trend, own, inference, nugget, lengthScales, variance);
  }

  public enum TrendKind {
    CONSTANT,
    LINEAR,
    QUADRATIC
  }

  public enum Inference {
    MLE,
    MAP
  }
}
