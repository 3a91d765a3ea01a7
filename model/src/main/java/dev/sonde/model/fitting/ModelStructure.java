package dev.sonde.model.fitting;

import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.OutputTransform;
import dev.sonde.model.fitting.EmulatorSettings.TrendKind;
import dev.sonde.model.gp.kernel.KernelFamily;
import dev.sonde.model.gp.kernel.Kernels;
import dev.sonde.model.space.Fidelity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The discrete choices behind a Gaussian process. A fit tries several such structures, and weighs
 * them.
 *
 * @param uncoupled whether the levels of a fidelity are taken to say nothing of each other
 */
record ModelStructure(
    KernelFamily kernel,
    TrendKind trend,
    OutputTransform transform,
    boolean warped,
    KernelForm form,
    boolean uncoupled) {

  private static final List<KernelFamily> KERNELS =
      List.of(Kernels.MATERN52, Kernels.MATERN32, Kernels.MATERN72, Kernels.GAUSSIAN);

  ModelStructure(KernelFamily kernel, TrendKind trend, OutputTransform transform, boolean warped) {
    this(kernel, trend, transform, warped, KernelForm.STATIONARY);
  }

  ModelStructure(
      KernelFamily kernel,
      TrendKind trend,
      OutputTransform transform,
      boolean warped,
      KernelForm form) {
    this(kernel, trend, transform, warped, form, false);
  }

  /**
   * Those of the stationary form that the settings leave open and the runs allow. The plainest is
   * first.
   */
  static List<ModelStructure> candidates(EmulatorSettings settings, FittingData data) {
    boolean open = !settings.isPinned() && data.size() >= data.dimension() + 4;
    DoubleSummaryStatistics values = Arrays.stream(data.values()).summaryStatistics();
    // Over a narrow range a transform is all but linear. A given variance is that of the output.
    boolean mayTransform =
        open
            && settings.variance().isEmpty()
            && settings.transform().isEmpty()
            && values.getMax() > 1.1 * values.getMin();
    List<OutputTransform> transforms =
        choices(settings.transform(), mayTransform, List.of(OutputTransform.values())).stream()
            .filter(data::admits)
            .toList();
    List<ModelStructure> structures = new ArrayList<>();
    for (KernelFamily kernel : choices(settings.kernel(), open, KERNELS)) {
      for (TrendKind trend :
          choices(
              settings.trend(),
              // The levels of a fidelity would have to share one slope.
              open
                  && data.size() >= 2 * (data.dimension() + 2)
                  && settings.categories().fidelity().isEmpty(),
              List.of(TrendKind.CONSTANT, TrendKind.LINEAR))) {
        for (OutputTransform transform :
            transforms.isEmpty() ? List.of(OutputTransform.NONE) : transforms) {
          structures.add(new ModelStructure(kernel, trend, transform, false));
          if (open && settings.warp()) {
            structures.add(new ModelStructure(kernel, trend, transform, true));
          }
        }
      }
    }
    return mayUncouple(settings, data)
        ? Stream.concat(
                structures.stream(), structures.stream().map(ModelStructure::withLevelsUncoupled))
            .toList()
        : structures;
  }

  /** The top level needs runs enough to be fitted by itself. */
  private static boolean mayUncouple(EmulatorSettings settings, FittingData data) {
    return settings
        .categories()
        .fidelity()
        .filter(
            fidelity ->
                fidelity.counts(data.points())[fidelity.top()]
                    >= Fidelity.runsToJudge(data.dimension()))
        .isPresent();
  }

  private ModelStructure withLevelsUncoupled() {
    return new ModelStructure(kernel, trend, transform, warped, form, true);
  }

  private static <T> List<T> choices(Optional<T> asked, boolean open, List<T> all) {
    return asked.map(List::of).orElse(open ? all : all.subList(0, 1));
  }

  ModelStructure with(KernelForm other) {
    return new ModelStructure(kernel, trend, transform, warped, other, uncoupled);
  }

  boolean isStationary() {
    return form == KernelForm.STATIONARY;
  }

  Seed branch(Seed seed) {
    return seed.branch(
        kernel.name()
            + trend.name()
            + transform.name()
            + warped
            + (isStationary() ? "" : form.name())
            + (uncoupled ? "uncoupled" : ""));
  }
}
