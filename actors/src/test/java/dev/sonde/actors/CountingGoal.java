package dev.sonde.actors;

import dev.sonde.model.acquisition.Criterion;
import dev.sonde.model.acquisition.SpaceFilling;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.IncrementalTask;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.goal.Goal;
import dev.sonde.model.goal.GoalInference;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A goal whose answer is what its chain was given, and which counts how often a chain is started.
 */
final class CountingGoal implements Goal, GoalInference {
  final AtomicInteger starts = new AtomicInteger();
  volatile boolean broken;

  record Seen(int fittedOn, boolean finished, int successes, boolean hadSurvival)
      implements Answer {
    @Override
    public String progress() {
      return "";
    }
  }

  private record Chain(Snapshot snapshot) implements IncrementalTask<Snapshot, Answer> {
    @Override
    public Chain advance(Parallel parallel) {
      return this;
    }

    @Override
    public Chain carriedTo(Snapshot next) {
      return new Chain(next);
    }

    @Override
    public boolean settled() {
      return true;
    }

    @Override
    public Answer result(Parallel parallel) {
      return new Seen(
          snapshot.fittedOn(),
          true,
          snapshot.results().successes().size(),
          snapshot.survival().isPresent());
    }
  }

  @Override
  public Criterion criterion() {
    return new SpaceFilling();
  }

  @Override
  public Optional<String> reached(Snapshot snapshot) {
    return Optional.empty();
  }

  @Override
  public Optional<GoalInference> inference() {
    return Optional.of(this);
  }

  @Override
  public Class<Seen> answerType() {
    return Seen.class;
  }

  @Override
  public IncrementalTask<Snapshot, Answer> start(
      Snapshot snapshot, Optional<Answer> earlier, Seed seed) {
    if (broken) {
      throw new ArithmeticException("no chain today");
    }
    starts.incrementAndGet();
    return new Chain(snapshot);
  }

  @Override
  public boolean stands(Answer saved) {
    return true;
  }
}
