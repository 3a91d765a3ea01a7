package dev.sonde.model.emulator;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.gp.ProcessVariance;
import dev.sonde.model.gp.Trend;
import dev.sonde.model.gp.kernel.Correlation;
import dev.sonde.model.gp.kernel.Kernel;
import dev.sonde.model.gp.kernel.Kernels;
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
    Correlation correlation = component.correlation();
    String variance =
        component.variance() instanceof ProcessVariance.Known known
            ? Double.toString(known.value())
            : component.variance() instanceof ProcessVariance.Profiled ? "profiled" : "integrated";
    return new GpParameters(
        component.weight(),
        component.scale(),
        correlation.kernel().name(),
        correlation.kernel().power().orElse(0),
        correlation.lengthScales(),
        correlation.warps(),
        correlation.nugget(),
        component.trend(),
        variance,
        component.calibration());
  }

  public static Emulator emulator(
      List<GpParameters> parameters, TrainingSet data, Parallel parallel) {
    return Emulator.of(parameters.stream().map(GpParameters::component).toList(), data, parallel);
  }

  private MixtureComponent component() {
    Kernel named = Kernels.named(kernel).orElseThrow().withPower(power);
    ProcessVariance rule =
        switch (variance) {
          case "profiled" -> new ProcessVariance.Profiled();
          case "integrated" -> new ProcessVariance.Integrated();
          default -> new ProcessVariance.Known(Double.parseDouble(variance));
        };
    return new MixtureComponent(
        weight,
        scale,
        new Correlation(named, lengthScales, warps, nugget),
        trend,
        rule,
        calibration);
  }
}
