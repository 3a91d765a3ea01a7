package dev.sonde.goals.stage;

import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.IncrementalTask;
import dev.sonde.model.compute.Parallel;
import java.util.Optional;

/**
 * An answer that is drawn afresh from each snapshot: quickly first, since proposals wait for it,
 * and in full if the same snapshot comes again. Immutable.
 */
public record TwoRoundAnswer(
    Method method, Snapshot snapshot, boolean finishing, Optional<Answer> answer)
    implements IncrementalTask<Snapshot, Answer> {
  public interface Method {
    /** The answer must be finished if it is {@code finishing}. */
    Answer draw(Snapshot snapshot, boolean finishing, Parallel parallel);
  }

  public static TwoRoundAnswer of(Method method, Snapshot snapshot) {
    return new TwoRoundAnswer(method, snapshot, false, Optional.empty());
  }

  @Override
  public TwoRoundAnswer carriedTo(Snapshot newer) {
    return new TwoRoundAnswer(
        method, newer, settled() && newer.isSameRevision(snapshot), Optional.empty());
  }

  @Override
  public boolean settled() {
    return answer.isPresent();
  }

  @Override
  public TwoRoundAnswer advance(Parallel parallel) {
    return new TwoRoundAnswer(
        method, snapshot, finishing, Optional.of(method.draw(snapshot, finishing, parallel)));
  }

  @Override
  public Answer result(Parallel parallel) {
    return answer.orElseThrow();
  }
}
