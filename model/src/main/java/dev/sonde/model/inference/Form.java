package dev.sonde.model.inference;

import dev.sonde.model.emulation.TrainingSet;
import dev.sonde.model.emulation.Transform;
import dev.sonde.model.inference.EmulatorSettings.TrendKind;
import dev.sonde.model.kriging.Kernel;
import dev.sonde.model.kriging.Kernels;
import dev.sonde.model.sampling.Seed;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;

/** The discrete choices behind a Gaussian process. */
record Form(Kernel kernel, TrendKind trend, Transform transform, boolean warped) {
  private static final List<Kernel> KERNELS =
      List.of(Kernels.MATERN52, Kernels.MATERN32, Kernels.MATERN72, Kernels.GAUSSIAN);

  /** Those that the settings leave open and the runs allow. The plainest is first. */
  static List<Form> candidates(EmulatorSettings settings, TrainingSet data) {
    boolean open = !settings.isPinned() && data.size() >= data.dimension() + 4;
    DoubleSummaryStatistics values = Arrays.stream(data.values()).summaryStatistics();
    // Over a narrow range a transform is all but linear. A given variance is that of the output.
    boolean mayTransform =
        open
            && settings.variance().isEmpty()
            && settings.transform().isEmpty()
            && values.getMax() > 1.1 * values.getMin();
    List<Transform> transforms =
        choices(settings.transform(), mayTransform, List.of(Transform.values())).stream()
            .filter(transform -> transform.admits(data.values()))
            .toList();
    List<Form> forms = new ArrayList<>();
    for (Kernel kernel : choices(settings.kernel(), open, KERNELS)) {
      for (TrendKind trend :
          choices(
              settings.trend(),
              open && data.size() >= 2 * (data.dimension() + 2),
              List.of(TrendKind.CONSTANT, TrendKind.LINEAR))) {
        for (Transform transform : transforms.isEmpty() ? List.of(Transform.NONE) : transforms) {
          forms.add(new Form(kernel, trend, transform, false));
          if (open && settings.warp()) {
            forms.add(new Form(kernel, trend, transform, true));
          }
        }
      }
    }
    return forms;
  }

  private static <T> List<T> choices(Optional<T> asked, boolean open, List<T> all) {
    return asked.map(List::of).orElse(open ? all : all.subList(0, 1));
  }

  Seed branch(Seed seed) {
    return seed.branch(kernel.name() + trend.name() + transform.name() + warped);
  }
}
