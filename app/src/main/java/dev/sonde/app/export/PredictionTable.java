package dev.sonde.app.export;

import dev.sonde.config.study.Study;
import dev.sonde.engine.study.StoredAnswers;
import dev.sonde.goals.match.HistoryMatchGoal;
import dev.sonde.goals.match.implausibility.Implausibility;
import dev.sonde.goals.match.nroy.MatchAnswer;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.emulator.Emulator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * What {@code predict} gives of the outputs that are numbers: its columns, and a row for each
 * point.
 */
public final class PredictionTable {
  private final Study study;
  private final Snapshot snapshot;
  private final Optional<Implausibility> implausibility;

  /** The answer is asked for only by a history match. */
  public PredictionTable(Study study, Snapshot snapshot, Supplier<Answer> answer) {
    this.study = study;
    this.snapshot = snapshot;
    implausibility =
        StoredAnswers.goal(study, HistoryMatchGoal.class)
            .map(goal -> Implausibility.of(goal.problem(), snapshot, (MatchAnswer) answer.get()));
  }

  public List<String> columns() {
    List<String> columns = new ArrayList<>(study.space().names());
    study
        .outputNames()
        .forEach(
            output ->
                columns.addAll(
                    List.of(output + "_mean", output + "_sd", output + "_q025", output + "_q975")));
    implausibility.ifPresent(any -> columns.addAll(List.of("implausibility", "nroy")));
    return columns;
  }

  public List<List<Number>> rows(List<Map<String, Double>> points) {
    List<List<Number>> rows =
        points.stream().<List<Number>>map(point -> new ArrayList<>(point.values())).toList();
    double[][] unit = points.stream().map(study.space()::toUnit).toArray(double[][]::new);
    for (Emulator emulator : snapshot.emulators()) {
      Iterator<List<Number>> row = rows.iterator();
      emulator
          .predict(unit)
          .forEach(
              prediction ->
                  row.next()
                      .addAll(
                          List.of(
                              prediction.mean(),
                              prediction.sd(),
                              prediction.quantile(0.025),
                              prediction.quantile(0.975))));
    }
    implausibility.ifPresent(
        measure -> {
          Iterator<List<Number>> row = rows.iterator();
          Arrays.stream(measure.at(unit, Parallel.SERIAL))
              .forEach(
                  value ->
                      row.next().addAll(List.<Number>of(value, measure.rulesOut(value) ? 0 : 1)));
        });
    return rows;
  }
}
