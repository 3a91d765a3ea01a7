package dev.sonde.model.goals;

import dev.sonde.model.design.Criterion;
import dev.sonde.model.emulation.Fit;
import dev.sonde.model.emulation.Snapshot;
import java.util.List;
import java.util.Optional;

/** An accurate emulator of every output, over the whole box. */
public record Emulate(Criterion criterion, Optional<Double> targetQ2) implements Goal {
  /** With fewer runs than this for each input and the mean, a high Q² is as likely to be luck. */
  private static final int RUNS_PER_INPUT = 4;

  @Override
  public Optional<String> reached(Snapshot snapshot) {
    List<Fit> varying =
        snapshot.outputs().stream().filter(fit -> !fit.emulator().data().isConstant()).toList();
    boolean reached =
        targetQ2.isPresent() && !varying.isEmpty() && varying.stream().allMatch(this::isAccurate);
    return reached
        ? Optional.of("every output has reached Q² = " + targetQ2.get())
        : Optional.empty();
  }

  private boolean isAccurate(Fit fit) {
    return fit.accuracy().count() >= RUNS_PER_INPUT * (fit.emulator().data().dimension() + 1)
        && fit.accuracy().q2() >= targetQ2.get();
  }
}
