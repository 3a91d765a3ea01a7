package dev.sonde.model.inference;

import dev.sonde.model.emulation.Emulator;
import dev.sonde.model.kriging.Correlation;
import dev.sonde.model.kriging.Kernel;
import dev.sonde.model.kriging.Likelihood;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;

/** Lays the free hyper-parameters out as one vector: ln ℓ per input, ln nugget, the power. */
final class Parameters {
  private static final double LENGTH_SD = 1.5;
  private static final double NUGGET_TILT = 0.1;

  private final Form form;
  private final EmulatorSettings settings;
  private final int dimension;
  private final int lengths;
  private final int nugget;
  private final int power;
  private final double[] lower;
  private final double[] upper;

  Parameters(Form form, EmulatorSettings settings, int dimension) {
    this.form = form;
    this.settings = settings;
    this.dimension = dimension;
    boolean pinned = settings.lengthScales().isPresent();
    int size = pinned ? 0 : dimension;
    lengths = size;
    nugget = pinned || settings.nugget().isPresent() ? -1 : size++;
    power = pinned || form.kernel().power().isEmpty() ? -1 : size++;
    lower = new double[size];
    upper = new double[size];
    Arrays.fill(lower, 0, lengths, Math.log(1e-3));
    Arrays.fill(upper, 0, lengths, Math.log(1e4));
    if (nugget >= 0) {
      lower[nugget] = Math.log(1e-12);
      upper[nugget] = Math.log(10);
    }
    if (power >= 0) {
      lower[power] = 0.5;
      upper[power] = 2;
    }
  }

  double[] lower() {
    return lower;
  }

  double[] upper() {
    return upper;
  }

  Correlation correlation(double[] position) {
    Kernel kernel = power < 0 ? form.kernel() : form.kernel().withPower(position[power]);
    return Correlation.unwarped(
        kernel,
        settings
            .lengthScales()
            .orElseGet(() -> Arrays.stream(position, 0, lengths).map(Math::exp).toArray()),
        nugget < 0 ? settings.nugget().orElse(0.0) : Math.exp(position[nugget]));
  }

  void pack(Likelihood.Gradient from, double[] gradient) {
    System.arraycopy(from.logLengthScales(), 0, gradient, 0, lengths);
    if (nugget >= 0) {
      gradient[nugget] = from.logNugget();
    }
    if (power >= 0) {
      gradient[power] = from.power();
    }
  }

  /** Start 0 is typical, start 1 is noisy, and the others are random. */
  double[] start(int index, UniformRandomProvider rng) {
    double[] position = new double[lower.length];
    double typical = Math.log(Emulator.typicalLengthScale(dimension));
    for (int k = 0; k < lengths; k++) {
      position[k] = typical + (index < 2 ? -0.5 * index : rng.nextDouble(-2, 1));
    }
    if (nugget >= 0) {
      position[nugget] = index == 0 ? -14 : index == 1 ? -4 : rng.nextDouble(-18, -2);
    }
    if (power >= 0) {
      position[power] = 1.8;
    }
    return position;
  }

  /** Adds the prior's gradient to the one given. */
  double logPrior(double[] position, double[] gradient) {
    double typical = Math.log(Emulator.typicalLengthScale(dimension));
    double sum = 0;
    for (int k = 0; k < lengths; k++) {
      double z = (position[k] - typical) / LENGTH_SD;
      sum -= z * z / 2;
      gradient[k] -= z / LENGTH_SD;
    }
    if (nugget >= 0) {
      sum -= NUGGET_TILT * position[nugget];
      gradient[nugget] -= NUGGET_TILT;
    }
    return sum;
  }
}
