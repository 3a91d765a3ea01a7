package dev.sonde.goals.invert;

import dev.sonde.goals.draws.PosteriorAnswer;
import dev.sonde.goals.invert.correction.CorrectionStages;
import dev.sonde.goals.invert.gibbs.GibbsSampler;
import dev.sonde.goals.invert.posterior.InversionAnswer;
import dev.sonde.goals.invert.problem.InversionProblem;
import dev.sonde.goals.invert.problem.SamplingSettings;
import dev.sonde.goals.stage.Stage;
import dev.sonde.goals.stage.StageContext;
import dev.sonde.goals.stage.StagedGoal;
import dev.sonde.model.acquisition.Criterion;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.IncrementalTask;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.goal.GoalInference;
import java.util.List;
import java.util.Optional;

/**
 * The posterior of how the unobserved inputs vary.
 *
 * @param targetShift stops the study once the emulator's error moves no parameter by more than this
 *     many posterior standard deviations
 */
public record InversionGoal(
    InversionProblem problem,
    SamplingSettings sampling,
    Criterion criterion,
    Optional<Double> targetShift)
    implements StagedGoal, GoalInference {
  @Override
  public void runStages(StageContext study) throws InterruptedException {
    if (sampling.correctionRuns() > 0) {
      new CorrectionStages(this, problem, sampling.correctionRuns(), study).run();
    } else {
      study.run(Stage.of(this));
    }
  }

  @Override
  public Optional<String> reached(Snapshot snapshot) {
    return PosteriorAnswer.reached(snapshot, problem.space(), targetShift);
  }

  @Override
  public boolean needsDifferentiableEmulators() {
    return true;
  }

  @Override
  public Optional<GoalInference> inference() {
    return Optional.of(this);
  }

  @Override
  public Class<InversionAnswer> answerType() {
    return InversionAnswer.class;
  }

  @Override
  public IncrementalTask<Snapshot, Answer> start(
      Snapshot snapshot, Optional<Answer> earlier, Seed seed) {
    List<double[][]> positions =
        earlier.map(answer -> ((InversionAnswer) answer).positions().last()).orElse(List.of());
    return GibbsSampler.of(problem, sampling, snapshot, positions, seed);
  }

  @Override
  public boolean stands(Answer saved) {
    return ((InversionAnswer) saved).converged();
  }
}
