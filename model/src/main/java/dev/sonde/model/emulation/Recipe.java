package dev.sonde.model.emulation;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.sonde.model.kriging.Correlation;
import dev.sonde.model.kriging.Kernel;
import dev.sonde.model.kriging.Kernels;
import dev.sonde.model.kriging.ProcessVariance;
import dev.sonde.model.kriging.Trend;
import dev.sonde.model.sampling.Parallel;
import java.util.List;

/** A {@link Component} as plain data. */
public record Recipe(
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
  public static List<Recipe> of(Emulator emulator) {
    return emulator.components().stream().map(Recipe::of).toList();
  }

  private static Recipe of(Component component) {
    Correlation correlation = component.correlation();
    String variance =
        component.variance() instanceof ProcessVariance.Known known
            ? Double.toString(known.value())
            : component.variance() instanceof ProcessVariance.Profiled ? "profiled" : "integrated";
    return new Recipe(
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

  public static Emulator emulator(List<Recipe> recipes, TrainingSet data, Parallel parallel) {
    return Emulator.of(recipes.stream().map(Recipe::component).toList(), data, parallel);
  }

  private Component component() {
    Kernel named = Kernels.named(kernel).orElseThrow().withPower(power);
    ProcessVariance rule =
        switch (variance) {
          case "profiled" -> new ProcessVariance.Profiled();
          case "integrated" -> new ProcessVariance.Integrated();
          default -> new ProcessVariance.Known(Double.parseDouble(variance));
        };
    return new Component(
        weight,
        scale,
        new Correlation(named, lengthScales, warps, nugget),
        trend,
        rule,
        calibration);
  }
}
