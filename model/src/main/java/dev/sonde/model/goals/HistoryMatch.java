package dev.sonde.model.goals;

import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.design.Criterion;
import dev.sonde.model.matching.MatchAnswer;
import dev.sonde.model.matching.Matching;
import dev.sonde.model.matching.NroyFilling;
import dev.sonde.model.matching.Survey;
import dev.sonde.model.sampling.Chain;
import dev.sonde.model.sampling.Seed;
import java.util.Optional;

/**
 * The inputs that the observations do not rule out.
 *
 * @param targetDoubt stops the study once the simulator is expected to rule out at most this share
 *     of what is left
 */
public record HistoryMatch(Matching problem, Criterion criterion, Optional<Double> targetDoubt)
    implements Goal, Inquiry {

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
  public Criterion quickCriterion() {
    return new NroyFilling();
  }

  @Override
  public Optional<Inquiry> inquiry() {
    return Optional.of(this);
  }

  @Override
  public Class<MatchAnswer> answerType() {
    return MatchAnswer.class;
  }

  @Override
  public Chain<Snapshot, Answer> start(Snapshot snapshot, Optional<Answer> earlier, Seed seed) {
    return Survey.of(problem, snapshot, earlier.map(MatchAnswer.class::cast), seed);
  }

  @Override
  public boolean stands(Answer saved) {
    return saved.finished() && ((MatchAnswer) saved).wave() == problem.wave();
  }
}
