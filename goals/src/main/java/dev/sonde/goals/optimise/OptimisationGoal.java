package dev.sonde.goals.optimise;

import dev.sonde.goals.optimise.answer.OptimisationAnswer;
import dev.sonde.goals.optimise.answer.OptimumSearch;
import dev.sonde.goals.optimise.problem.OptimisationProblem;
import dev.sonde.goals.stage.TwoRoundAnswer;
import dev.sonde.model.acquisition.Criterion;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.IncrementalTask;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.goal.Goal;
import dev.sonde.model.goal.GoalInference;
import dev.sonde.simulators.text.NumberText;
import java.util.Optional;

/**
 * The best design within its constraints.
 *
 * @param targetGain stops the study once no more than this is likely to be gained
 */
public record OptimisationGoal(
    OptimisationProblem problem, Criterion criterion, Optional<Double> targetGain)
    implements Goal, GoalInference {
  @Override
  public Optional<String> reached(Snapshot snapshot) {
    return snapshot
        .answer()
        .map(OptimisationAnswer.class::cast)
        .filter(answer -> answer.doubts().isEmpty())
        .map(OptimisationAnswer::gain)
        .flatMap(gain -> targetGain.filter(target -> gain.upper() <= target))
        .map(target -> "no more than " + NumberText.format(target) + " is likely to be gained");
  }

  @Override
  public Optional<GoalInference> inference() {
    return Optional.of(this);
  }

  @Override
  public Class<OptimisationAnswer> answerType() {
    return OptimisationAnswer.class;
  }

  @Override
  public IncrementalTask<Snapshot, Answer> start(
      Snapshot snapshot, Optional<Answer> earlier, Seed seed) {
    return TwoRoundAnswer.of(new OptimumSearch(problem, targetGain.isPresent(), seed), snapshot);
  }

  @Override
  public boolean stands(Answer saved) {
    return saved.finished();
  }
}
