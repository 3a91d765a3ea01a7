package dev.sonde.model.goals;

import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.design.Criterion;
import dev.sonde.model.inversion.Gibbs;
import dev.sonde.model.inversion.Inversion;
import dev.sonde.model.inversion.InversionAnswer;
import dev.sonde.model.inversion.Sampling;
import dev.sonde.model.sampling.Chain;
import dev.sonde.model.sampling.Seed;
import java.util.List;
import java.util.Optional;

/**
 * The posterior of how the unobserved inputs vary.
 *
 * @param targetShift stops the study once the emulator's error moves no parameter by more than this
 *     many posterior standard deviations
 */
public record Invert(
    Inversion problem, Sampling sampling, Criterion criterion, Optional<Double> targetShift)
    implements Goal, Inquiry {

  @Override
  public Optional<String> reached(Snapshot snapshot) {
    boolean seasoned = snapshot.isSeasoned(problem.space().dimension());
    return snapshot
        .answer()
        .map(InversionAnswer.class::cast)
        .flatMap(answer -> targetShift.filter(target -> seasoned && answer.shift() <= target))
        .map(target -> "the emulator's error moves no parameter by more than " + target + " sd");
  }

  @Override
  public Optional<Inquiry> inquiry() {
    return Optional.of(this);
  }

  @Override
  public Class<InversionAnswer> answerType() {
    return InversionAnswer.class;
  }

  @Override
  public Chain<Snapshot, Answer> start(Snapshot snapshot, Optional<Answer> earlier, Seed seed) {
    List<double[][]> positions =
        earlier.map(answer -> ((InversionAnswer) answer).positions().last()).orElse(List.of());
    return Gibbs.of(problem, sampling, snapshot, positions, seed);
  }

  @Override
  public boolean stands(Answer saved) {
    return ((InversionAnswer) saved).converged();
  }
}
