package dev.sonde.goals.match;

import dev.sonde.config.study.Study;
import dev.sonde.goals.match.implausibility.Implausibility;
import dev.sonde.goals.match.nroy.MatchAnswer;
import dev.sonde.goals.plugin.PredictionColumns;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** Adds to a prediction its point's implausibility, and whether the point is in the NROY space. */
final class ImplausibilityColumns implements PredictionColumns {
  @Override
  public List<String> names() {
    return List.of("implausibility", "nroy");
  }

  @Override
  public String help() {
    return "for a history match, also implausibility and nroy (1 or 0)";
  }

  @Override
  public Function<double[][], List<List<Number>>> predictor(
      Study study, Snapshot snapshot, Answer answer) {
    Implausibility implausibility =
        ((MatchAnswer) answer)
            .implausibility(((HistoryMatchGoal) study.goal()).problem(), snapshot);
    return points ->
        Arrays.stream(implausibility.at(points, Parallel.SERIAL))
            .mapToObj(value -> List.<Number>of(value, implausibility.rulesOut(value) ? 0 : 1))
            .toList();
  }
}
