package dev.sonde.goals.match;

import dev.sonde.goals.match.nroy.MatchAnswer;
import dev.sonde.goals.match.nroy.NroyEstimation;
import dev.sonde.goals.match.problem.MatchProblem;
import dev.sonde.model.acquisition.Criterion;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.IncrementalTask;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.goal.Goal;
import dev.sonde.model.goal.GoalInference;
import java.util.Optional;

/**
 * The inputs that the observations do not rule out.
 *
 * @param targetDoubt stops the study once the simulator is expected to rule out at most this share
 *     of what is left
 */
public record HistoryMatchGoal(
    MatchProblem problem, Criterion criterion, Optional<Double> targetDoubt)
    implements Goal, GoalInference {

  @Override
  public Optional<String> reached(Snapshot snapshot) {
    boolean seasoned = snapshot.isSeasoned(problem.space().dimension());
    return snapshot
        .answer()
        .map(MatchAnswer.class::cast)
        .flatMap(answer -> targetDoubt.filter(target -> seasoned && answer.doubt() <= target))
        .map(target -> "the share of the NROY space in doubt is at most " + target);
  }

  @Override
  public Optional<GoalInference> inference() {
    return Optional.of(this);
  }

  @Override
  public Class<MatchAnswer> answerType() {
    return MatchAnswer.class;
  }

  @Override
  public IncrementalTask<Snapshot, Answer> start(
      Snapshot snapshot, Optional<Answer> earlier, Seed seed) {
    return NroyEstimation.of(problem, snapshot, earlier.map(MatchAnswer.class::cast), seed);
  }

  @Override
  public boolean stands(Answer saved) {
    return saved.finished() && ((MatchAnswer) saved).wave() == problem.wave();
  }
}
