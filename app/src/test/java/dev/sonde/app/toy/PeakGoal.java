package dev.sonde.app.toy;

import dev.sonde.model.acquisition.Criterion;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.IncrementalTask;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.Prediction;
import dev.sonde.model.goal.Goal;
import dev.sonde.model.goal.GoalInference;
import dev.sonde.model.space.Input;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds the peak of a curve on a grid of {@code steps} intervals. */
record PeakGoal(Input input, int steps, Criterion criterion) implements Goal, GoalInference {
  private record GridSearch(PeakGoal goal, Snapshot snapshot)
      implements IncrementalTask<Snapshot, Answer> {
    @Override
    public GridSearch advance(Parallel parallel) {
      return this;
    }

    @Override
    public GridSearch carriedTo(Snapshot newer) {
      return new GridSearch(goal, newer);
    }

    @Override
    public boolean settled() {
      return true;
    }

    @Override
    public Answer result(Parallel parallel) {
      double[][] grid =
          IntStream.rangeClosed(0, goal.steps)
              .mapToObj(i -> new double[] {(double) i / goal.steps})
              .toArray(double[][]::new);
      List<Prediction> predictions = snapshot.emulators().get(0).predict(grid);
      return IntStream.range(0, grid.length)
          .mapToObj(
              i ->
                  new PeakAnswer(
                      snapshot.fittedOn(),
                      goal.input.fromUnit(grid[i][0]),
                      predictions.get(i).mean()))
          .max(Comparator.comparingDouble(PeakAnswer::height))
          .orElseThrow();
    }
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
  public Class<PeakAnswer> answerType() {
    return PeakAnswer.class;
  }

  @Override
  public IncrementalTask<Snapshot, Answer> start(
      Snapshot snapshot, Optional<Answer> earlier, Seed seed) {
    return new GridSearch(this, snapshot);
  }

  @Override
  public boolean stands(Answer saved) {
    return true;
  }
}
