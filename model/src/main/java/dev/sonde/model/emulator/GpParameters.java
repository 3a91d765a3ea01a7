package dev.sonde.model.emulator;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.gp.ProcessVariance;
import dev.sonde.model.gp.Regression;
import dev.sonde.model.gp.Trend;
import dev.sonde.model.gp.kernel.CategoryFactor;
import dev.sonde.model.gp.kernel.FidelityFactor;
import dev.sonde.model.gp.kernel.KernelFactor;
import dev.sonde.model.gp.kernel.KernelFamily;
import dev.sonde.model.gp.kernel.Kernels;
import dev.sonde.model.gp.kernel.LocalFeatureFactor;
import dev.sonde.model.gp.kernel.LocalWindow;
import dev.sonde.model.gp.kernel.ProductKernel;
import dev.sonde.model.gp.kernel.RidgeFactor;
import dev.sonde.model.gp.kernel.StationaryFactor;
import dev.sonde.model.gp.noise.LevelNoise;
import dev.sonde.model.gp.noise.NoiseModel;
import dev.sonde.model.gp.noise.Nugget;
import dev.sonde.model.gp.vecchia.Vecchia;
import dev.sonde.model.space.Fidelity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A {@link MixtureComponent} as plain data.
 *
 * @param ridge the directions of a {@link RidgeFactor} beside the stationary one, or null
 * @param window of a {@link LocalFeatureFactor} on the stationary one, or null
 * @param categories a {@link CategoryFactor} for each input without an order, or null
 */
public record GpParameters(
    @JsonProperty("weight") double weight,
    @JsonProperty("scale") OutputScale scale,
    @JsonProperty("kernel") String kernel,
    @JsonProperty("power") double power,
    @JsonProperty("lengthScales") double[] lengthScales,
    @JsonProperty("warps") double[] warps,
    @JsonProperty("nugget") double nugget,
    @JsonProperty("trend") Trend trend,
    @JsonProperty("variance") String variance,
    @JsonProperty("calibration") double calibration,
    @JsonProperty("regime") @JsonInclude(JsonInclude.Include.NON_DEFAULT) int regime,
    @JsonProperty("ridge") @JsonInclude(JsonInclude.Include.NON_NULL) double @Nullable [][] ridge,
    @JsonProperty("window") @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable LocalWindow window,
    @JsonProperty("categories") @JsonInclude(JsonInclude.Include.NON_NULL)
        @Nullable List<CategoryFactor.Parameters> categories,
    @JsonProperty("fidelity") @JsonInclude(JsonInclude.Include.NON_NULL)
        @Nullable CoKriging fidelity,
    @JsonProperty("vecchia") @JsonInclude(JsonInclude.Include.NON_NULL)
        Vecchia.@Nullable Tuning vecchia,
    @JsonProperty("kept") @JsonInclude(JsonInclude.Include.NON_NULL)
        MixturePruning.@Nullable Kept kept) {
  /**
   * A {@link FidelityFactor} whose base is the kernel of the other properties.
   *
   * @param values of all its hyper-parameters
   * @param nuggets by level
   */
  public record CoKriging(
      @JsonProperty("input") int input,
      @JsonProperty("values") double[] values,
      @JsonProperty("nuggets") double[] nuggets,
      @JsonProperty("covariate") @Nullable Regression covariate) {}

  public static List<GpParameters> of(Emulator emulator) {
    return emulator.components().stream().map(GpParameters::of).toList();
  }

  private static GpParameters of(MixtureComponent component) {
    List<StationaryFactor> stationary =
        MixtureComponent.stationaryFactors(component.kernel()).toList();
    List<CategoryFactor.Parameters> categories =
        component.categories().stream().map(CategoryFactor::parameters).toList();
    if (stationary.size() != 1
        || MixtureComponent.base(component.kernel()).factors().size()
            != (component.ridge().isPresent() ? 2 : 1) + categories.size()
        || !(component.noise() instanceof Nugget || component.noise() instanceof LevelNoise)) {
      throw new IllegalArgumentException("this kernel or noise model has no saved form");
    }
    StationaryFactor factor = stationary.get(0);
    String variance =
        component.variance() instanceof ProcessVariance.Known known
            ? Double.toString(known.value())
            : component.variance() instanceof ProcessVariance.Profiled ? "profiled" : "integrated";
    return new GpParameters(
        component.weight(),
        component.scale(),
        factor.family().name(),
        factor.family().power().orElse(0),
        factor.lengthScales(),
        factor.curvatures(),
        component.noise().values()[0],
        component.trend(),
        variance,
        component.calibration(),
        component.regime(),
        component.ridge().orElse(null),
        component.window().orElse(null),
        categories.isEmpty() ? null : categories,
        component.kernel().factors().get(0) instanceof FidelityFactor levels
            ? new CoKriging(
                levels.fidelity().input(),
                levels.values(),
                component.noise().values(),
                levels.covariate().orElse(null))
            : null,
        component.vecchia().orElse(null),
        component.kept().orElse(null));
  }

  /** {@code structure} is null for a smooth output. */
  public static Emulator emulator(
      List<GpParameters> parameters,
      @Nullable OutputStructure structure,
      TrainingSet data,
      Parallel parallel) {
    return Emulator.of(
        parameters.stream().map(GpParameters::component).toList(),
        structure == null ? OutputStructure.SMOOTH : structure,
        data,
        parallel);
  }

  /** How many numbers were fitted to the runs. */
  public int count() {
    return lengthScales.length
        + (int) Arrays.stream(warps).filter(warp -> warp != 0).count()
        + 1
        + trend.size()
        + (ridge == null ? 0 : ridge.length * lengthScales.length)
        + (window == null ? 0 : 2 * lengthScales.length + 3)
        + (categories == null
            ? 0
            : categories.stream()
                .mapToInt(own -> own.latent().length * own.latent()[0].length)
                .sum());
  }

  private MixtureComponent component() {
    KernelFamily named = Kernels.named(kernel).orElseThrow().withPower(power);
    ProcessVariance rule =
        switch (variance) {
          case "profiled" -> new ProcessVariance.Profiled();
          case "integrated" -> new ProcessVariance.Integrated();
          default -> new ProcessVariance.Known(Double.parseDouble(variance));
        };
    StationaryFactor stationary =
        new StationaryFactor(
            named, IntStream.range(0, warps.length).toArray(), lengthScales, warps);
    List<KernelFactor> factors =
        new ArrayList<>(
            ridge != null
                ? List.of(new RidgeFactor(named, ridge), stationary)
                : List.of(
                    window != null ? new LocalFeatureFactor(stationary, window) : stationary));
    if (categories != null) {
      categories.forEach(own -> factors.add(new CategoryFactor(own)));
    }
    ProductKernel whole = new ProductKernel(factors);
    NoiseModel noise = new Nugget(nugget);
    if (fidelity != null) {
      Fidelity levels = new Fidelity(fidelity.input, fidelity.nuggets.length, List.of());
      whole =
          new ProductKernel(
              List.of(
                  FidelityFactor.of(levels, whole, Optional.ofNullable(fidelity.covariate))
                      .withValues(fidelity.values)));
      noise = new LevelNoise(levels, fidelity.nuggets);
    }
    return new MixtureComponent(
        weight,
        scale,
        whole,
        noise,
        trend,
        rule,
        calibration,
        regime,
        Optional.ofNullable(vecchia),
        Optional.ofNullable(kept));
  }
}
