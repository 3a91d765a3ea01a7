package dev.sonde.goals.draws;

import dev.sonde.goals.plugin.StatusField;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.space.InputSpace;
import java.util.List;
import java.util.Optional;

/** An answer that is a posterior's draws. Each figure is the worst over its parameters. */
public interface PosteriorAnswer extends Answer {
  double rhat();

  double ess();

  /** How far the emulators' error moves a posterior mean, in its standard deviations. */
  double shift();

  boolean converged();

  static List<StatusField> statusFields() {
    return List.of(
        StatusField.number("rhat", PosteriorAnswer.class, PosteriorAnswer::rhat)
            .withGauge("The worst R-hat of a posterior."),
        StatusField.number("ess", PosteriorAnswer.class, PosteriorAnswer::ess)
            .withGauge("The fewest effective draws of a posterior."),
        StatusField.number("shift", PosteriorAnswer.class, PosteriorAnswer::shift),
        StatusField.flag("converged", PosteriorAnswer.class, PosteriorAnswer::converged));
  }

  /** See {@link dev.sonde.model.goal.Goal#reached}. */
  static Optional<String> reached(
      Snapshot snapshot, InputSpace space, Optional<Double> targetShift) {
    return snapshot
        .answer()
        .filter(any -> snapshot.isSeasoned(space.varied().length))
        .map(PosteriorAnswer.class::cast)
        .flatMap(answer -> targetShift.filter(target -> answer.shift() <= target))
        .map(target -> "the emulator's error moves no parameter by more than " + target + " sd");
  }
}
