package dev.sonde.model.inference;

import dev.sonde.model.emulation.Emulator;
import dev.sonde.model.emulation.Fit;
import dev.sonde.model.emulation.TrainingSet;
import dev.sonde.model.emulation.Transform;
import dev.sonde.model.inference.EmulatorSettings.TrendKind;
import dev.sonde.model.kriging.Kernels;
import dev.sonde.model.sampling.Chain;
import dev.sonde.model.sampling.Parallel;
import dev.sonde.model.sampling.Seed;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** From one output's runs to its emulator. */
public final class Fitting implements Chain<TrainingSet, Fit> {
  private final ModeSearch search;

  private Fitting(ModeSearch search) {
    this.search = search;
  }

  public static Chain<TrainingSet, Fit> of(EmulatorSettings settings, Seed seed, TrainingSet data) {
    return new Fitting(ModeSearch.of(form(settings, data), settings, seed, data));
  }

  private static Form form(EmulatorSettings settings, TrainingSet data) {
    return new Form(
        settings.kernel().orElse(Kernels.MATERN52),
        settings.trend().orElse(TrendKind.CONSTANT),
        settings.transform().filter(t -> t.admits(data.values())).orElse(Transform.NONE));
  }

  @Override
  public Chain<TrainingSet, Fit> advance(Parallel parallel) {
    return new Fitting(search.advance(parallel));
  }

  @Override
  public Chain<TrainingSet, Fit> carriedTo(TrainingSet data) {
    return form(search.settings(), data).equals(search.form())
        ? new Fitting(search.carriedTo(data))
        : of(search.settings(), search.seed(), data);
  }

  @Override
  public boolean settled() {
    return uninformative() || search.settled();
  }

  @Override
  public Fit result(Parallel parallel) {
    TrainingSet data = search.data();
    List<String> warnings = new ArrayList<>();
    search
        .settings()
        .transform()
        .filter(t -> !t.admits(data.values()))
        .ifPresent(
            t ->
                warnings.add(
                    "It has values that the %s transform cannot take, so it is emulated without one."
                        .formatted(t.name().toLowerCase(Locale.ROOT))));
    return Fit.of(
        uninformative()
            ? Emulator.provisional(data)
            : Emulator.of(List.of(search.result(parallel)), data, parallel),
        warnings,
        parallel);
  }

  private boolean uninformative() {
    return search.data().isConstant() && search.settings().variance().isEmpty();
  }
}
