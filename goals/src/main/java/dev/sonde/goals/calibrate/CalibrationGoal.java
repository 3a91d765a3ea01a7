package dev.sonde.goals.calibrate;

import dev.sonde.goals.calibrate.posterior.CalibrationAnswer;
import dev.sonde.goals.calibrate.posterior.StandingChains;
import dev.sonde.goals.calibrate.problem.CalibrationProblem;
import dev.sonde.goals.calibrate.problem.MeasuredOutput;
import dev.sonde.goals.draws.PosteriorAnswer;
import dev.sonde.model.acquisition.Criterion;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.IncrementalTask;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.OutputTransform;
import dev.sonde.model.fields.FieldSettings;
import dev.sonde.model.goal.Goal;
import dev.sonde.model.goal.GoalInference;
import java.util.Optional;

/**
 * The posterior of fixed parameters, given measurements.
 *
 * @param targetShift stops the study once the emulator's error moves no parameter by more than this
 *     many posterior standard deviations
 */
public record CalibrationGoal(
    CalibrationProblem problem,
    int effectiveDraws,
    Criterion criterion,
    Optional<Double> targetShift)
    implements Goal, GoalInference {
  /** A posterior can be far narrower than the prior, over which a field's variance is measured. */
  private static final double VARIANCE_KEPT = 1 - 1e-6;

  @Override
  public Optional<String> reached(Snapshot snapshot) {
    return PosteriorAnswer.reached(snapshot, problem.space(), targetShift);
  }

  @Override
  public boolean needsDifferentiableEmulators() {
    return true;
  }

  /**
   * A measured field keeps more modes, and has no transform, under which its noise would not be
   * normal; unless the user has said otherwise.
   */
  @Override
  public FieldSettings emulating(FieldSettings asked) {
    if (problem.outputs().stream().noneMatch(output -> output.name().equals(asked.name()))) {
      return asked;
    }
    FieldSettings plain = asked.trying(asked.emulator().transform().orElse(OutputTransform.NONE));
    return asked.hasUsualShare() ? plain.keeping(VARIANCE_KEPT) : plain;
  }

  @Override
  public String emulatorVariant() {
    return "-measured"
        + problem.outputs().stream()
            .filter(MeasuredOutput::isField)
            .map(MeasuredOutput::index)
            .toList();
  }

  @Override
  public Optional<GoalInference> inference() {
    return Optional.of(this);
  }

  @Override
  public Class<CalibrationAnswer> answerType() {
    return CalibrationAnswer.class;
  }

  @Override
  public IncrementalTask<Snapshot, Answer> start(
      Snapshot snapshot, Optional<Answer> earlier, Seed seed) {
    return StandingChains.of(
        problem, effectiveDraws, snapshot, earlier.map(CalibrationAnswer.class::cast), seed);
  }

  @Override
  public boolean stands(Answer saved) {
    return saved.finished();
  }
}
