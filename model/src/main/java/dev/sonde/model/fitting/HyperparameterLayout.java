package dev.sonde.model.fitting;

import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.gp.exact.MarginalLikelihood;
import dev.sonde.model.gp.kernel.Correlation;
import dev.sonde.model.gp.kernel.Kernel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Lays the free hyper-parameters out as one vector: ln ℓ and a warp for each input, ln nugget, the
 * power. Those that are pinned have no place in it, nor those that the runs can say nothing of: the
 * length scale of an input with one value, and the warp of one with two.
 */
final class HyperparameterLayout {
  enum Kind {
    LENGTH(Math.log(1e-3), Math.log(1e4)),
    WARP(-10, 10),
    NUGGET(Math.log(1e-12), 0),
    POWER(0.5, 2);

    final double lower;
    final double upper;

    Kind(double lower, double upper) {
      this.lower = lower;
      this.upper = upper;
    }
  }

  /** {@code input} matters for a length or a warp. */
  record Slot(Kind kind, int input) {}

  private final Kernel kernel;
  private final EmulatorSettings settings;
  private final int dimension;
  private final List<Slot> slots = new ArrayList<>();
  private final double[] lower;
  private final double[] upper;

  HyperparameterLayout(ModelStructure structure, EmulatorSettings settings, double[][] points) {
    kernel = structure.kernel();
    this.settings = settings;
    dimension = points[0].length;
    if (!settings.isPinned()) {
      for (int k : IntStream.range(0, dimension).toArray()) {
        long levels =
            Arrays.stream(points).mapToDouble(point -> point[k]).distinct().limit(3).count();
        addIf(levels > 1, Kind.LENGTH, k);
        addIf(levels > 2 && structure.warped(), Kind.WARP, k);
      }
      addIf(settings.nugget().isEmpty(), Kind.NUGGET, 0);
      addIf(kernel.power().isPresent(), Kind.POWER, 0);
    }
    lower = slots.stream().mapToDouble(slot -> slot.kind.lower).toArray();
    upper = slots.stream().mapToDouble(slot -> slot.kind.upper).toArray();
  }

  private void addIf(boolean free, Kind kind, int input) {
    if (free) {
      slots.add(new Slot(kind, input));
    }
  }

  List<Slot> slots() {
    return slots;
  }

  int dimension() {
    return dimension;
  }

  double[] lower() {
    return lower;
  }

  double[] upper() {
    return upper;
  }

  Correlation correlation(double[] position) {
    double[] lengths =
        settings
            .lengthScales()
            .orElseGet(
                () ->
                    DoubleStream.generate(() -> Emulator.typicalLengthScale(dimension))
                        .limit(dimension)
                        .toArray());
    double[] warps = new double[dimension];
    double nugget = settings.nugget().orElse(0.0);
    Kernel shaped = kernel;
    for (int i = 0; i < position.length; i++) {
      Slot slot = slots.get(i);
      switch (slot.kind) {
        case LENGTH -> lengths[slot.input] = Math.exp(position[i]);
        case WARP -> warps[slot.input] = position[i];
        case NUGGET -> nugget = Math.exp(position[i]);
        case POWER -> shaped = kernel.withPower(position[i]);
      }
    }
    return new Correlation(shaped, lengths, warps, nugget);
  }

  void pack(MarginalLikelihood.Gradient from, double[] gradient) {
    Arrays.setAll(
        gradient,
        i ->
            switch (slots.get(i).kind) {
              case LENGTH -> from.logLengthScales()[slots.get(i).input];
              case WARP -> from.warps()[slots.get(i).input];
              case NUGGET -> from.logNugget();
              case POWER -> from.power();
            });
  }
}
