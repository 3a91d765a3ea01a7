package dev.sonde.model.gp.kernel;

import java.util.List;
import java.util.Optional;

/** The kernels that a study file or a snapshot can name. */
public final class Kernels {
  public static final KernelFamily MATERN52 =
      new MaternKernel("matern52", Math.sqrt(5), 1.0 / 3, 0);
  public static final KernelFamily MATERN32 = new MaternKernel("matern32", Math.sqrt(3), 0, 0);
  public static final KernelFamily MATERN72 =
      new MaternKernel("matern72", Math.sqrt(7), 0.4, 1.0 / 15);
  public static final KernelFamily GAUSSIAN = new GaussianKernel();

  public static final List<KernelFamily> ALL =
      List.of(
          MATERN52,
          MATERN32,
          MATERN72,
          new ExponentialKernel(),
          GAUSSIAN,
          new PowerExponentialKernel(1.9));

  private Kernels() {}

  public static Optional<KernelFamily> named(String name) {
    return ALL.stream().filter(kernel -> kernel.name().equals(name)).findFirst();
  }
}
