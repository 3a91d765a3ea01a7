package dev.sonde.model.emulator;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.gp.ProcessVariance;
import dev.sonde.model.gp.Trend;
import dev.sonde.model.gp.kernel.KernelFactor;
import dev.sonde.model.gp.kernel.KernelFamily;
import dev.sonde.model.gp.kernel.Kernels;
import dev.sonde.model.gp.kernel.ProductKernel;
import dev.sonde.model.gp.kernel.StationaryFactor;
import dev.sonde.model.gp.noise.Nugget;
import java.util.List;

/** A {@link MixtureComponent} as plain data. */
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
    @JsonProperty("calibration") double calibration) {
  public static List<GpParameters> of(Emulator emulator) {
    return emulator.components().stream().map(GpParameters::of).toList();
  }

  private static GpParameters of(MixtureComponent component) {
    List<KernelFactor> factors = component.kernel().factors();
    if (factors.size() != 1
        || !(factors.get(0) instanceof StationaryFactor factor)
        || !(component.noise() instanceof Nugget noise)) {
      throw new IllegalArgumentException(
          "only one stationary factor with a nugget has a saved form");
    }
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
        noise.variance(),
        component.trend(),
        variance,
        component.calibration());
  }

  public static Emulator emulator(
      List<GpParameters> parameters, TrainingSet data, Parallel parallel) {
    return Emulator.of(parameters.stream().map(GpParameters::component).toList(), data, parallel);
  }

  private MixtureComponent component() {
    KernelFamily named = Kernels.named(kernel).orElseThrow().withPower(power);
    ProcessVariance rule =
        switch (variance) {
          case "profiled" -> new ProcessVariance.Profiled();
          case "integrated" -> new ProcessVariance.Integrated();
          default -> new ProcessVariance.Known(Double.parseDouble(variance));
        };
    return new MixtureComponent(
        weight,
        scale,
        ProductKernel.stationary(named, lengthScales, warps),
        new Nugget(nugget),
        trend,
        rule,
        calibration);
  }
}
