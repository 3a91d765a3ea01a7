package dev.sonde.goals.reliability;

import dev.sonde.config.text.TextFormat;
import dev.sonde.goals.reliability.answer.FailureEstimation;
import dev.sonde.goals.reliability.answer.ReliabilityAnswer;
import dev.sonde.goals.reliability.problem.ReliabilityProblem;
import dev.sonde.goals.stage.TwoRoundAnswer;
import dev.sonde.model.acquisition.Criterion;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.IncrementalTask;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.goal.Goal;
import dev.sonde.model.goal.GoalInference;
import dev.sonde.model.gp.censoring.Truncation;
import dev.sonde.model.space.Input;
import dev.sonde.model.space.InputSpace;
import java.util.Optional;

/**
 * The probability of failure.
 *
 * @param targetError stops the study once the interval's half-width is this share of the value
 */
public record ReliabilityGoal(
    ReliabilityProblem problem, Criterion criterion, Optional<Double> targetError)
    implements Goal, GoalInference {
  /** The opening design's runs lie about this far from the medians, in normal scores. */
  private static final double OPENING_RADIUS = 5;

  /** The least and the most that it moves one input. */
  private static final double LEAST_REACH = 2.5;

  private static final double GREATEST_REACH = 4.5;

  @Override
  public Optional<String> reached(Snapshot snapshot) {
    return snapshot
        .answer()
        .map(ReliabilityAnswer.class::cast)
        .filter(answer -> answer.doubts().isEmpty())
        .filter(any -> snapshot.isSeasoned(problem.space().varied().length))
        .flatMap(
            answer -> targetError.filter(target -> answer.estimate().relativeError() <= target))
        .map(
            target ->
                "the failure probability is known to within %s%%"
                    .formatted(TextFormat.rounded(100 * target, 6)));
  }

  /** Even in each input's normal score, so that it reaches into the tails. */
  @Override
  public InputSpace openingLaw(InputSpace space) {
    double reach =
        Math.max(
            LEAST_REACH,
            Math.min(GREATEST_REACH, OPENING_RADIUS * Math.sqrt(3.0 / space.varied().length)));
    return new InputSpace(
        space.inputs().stream()
            .map(
                input ->
                    new Input(
                        input.name(),
                        input.lower(),
                        input.upper(),
                        input.scale(),
                        input
                            .distribution()
                            .map(
                                law ->
                                    p -> law.quantile(Truncation.probability(reach * (2 * p - 1)))),
                        input.levels()))
            .toList(),
        space.copula());
  }

  @Override
  public Optional<GoalInference> inference() {
    return Optional.of(this);
  }

  @Override
  public Class<ReliabilityAnswer> answerType() {
    return ReliabilityAnswer.class;
  }

  @Override
  public IncrementalTask<Snapshot, Answer> start(
      Snapshot snapshot, Optional<Answer> earlier, Seed seed) {
    return TwoRoundAnswer.of(new FailureEstimation(problem, targetError, seed), snapshot);
  }

  @Override
  public boolean stands(Answer saved) {
    return saved.finished();
  }
}
