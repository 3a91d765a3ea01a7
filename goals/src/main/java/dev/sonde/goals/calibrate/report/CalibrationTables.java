package dev.sonde.goals.calibrate.report;

import dev.sonde.config.study.Study;
import dev.sonde.config.table.CsvWriter;
import dev.sonde.config.text.TextFormat;
import dev.sonde.goals.calibrate.posterior.CalibrationAnswer;
import dev.sonde.goals.calibrate.posterior.PosteriorPrediction;
import dev.sonde.goals.calibrate.problem.CalibrationProblem;
import dev.sonde.goals.calibrate.problem.MeasuredOutput;
import dev.sonde.goals.draws.DrawColumns;
import dev.sonde.goals.plugin.AnsweredStudy;
import dev.sonde.model.BadInputException;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.mcmc.DrawSummary;
import dev.sonde.model.space.Input;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The tables that {@code export} makes of a calibration's answer. */
public record CalibrationTables(CalibrationProblem problem, AnsweredStudy answered, CsvWriter csv) {
  private CalibrationAnswer answer() {
    return answered.answer(CalibrationAnswer.class);
  }

  /** A category has no mean or quantiles, so its cells are empty. */
  public void summary() {
    csv.parts(
        List.of("parameter"), DrawColumns.NAMES, List.of("rhat", "ess", "shift", "identified"));
    PosteriorShape shape = new PosteriorShape(problem, answer());
    for (int k = 0; k < answer().estimates().size(); k++) {
      DrawSummary estimate = answer().estimates().get(k);
      csv.parts(
          List.of(estimate.name()),
          problem.parameterSpace().categories().has(k)
              ? Collections.nCopies(DrawColumns.NAMES.size(), "")
              : DrawColumns.of(estimate),
          List.of(
              estimate.rhat(),
              estimate.ess(),
              answer().shifts()[k],
              shape.isIdentified(k) ? 1 : 0));
    }
  }

  public void draws() {
    csv.parts(List.of("chain", "draw"), problem.reportedNames());
    List<Input> parameters = problem.parameterSpace().inputs();
    for (int c = 0; c < answer().chains().length; c++) {
      double[][] values = problem.reportedValues(answer().chains()[c]);
      for (int d = 0; d < values.length; d++) {
        double[] row = values[d];
        csv.parts(
            List.of(c + 1, d + 1),
            IntStream.range(0, row.length)
                .mapToObj(
                    k -> k < parameters.size() ? parameters.get(k).shown(row[k]) : (Object) row[k])
                .toList());
      }
    }
  }

  public void check() {
    csv.parts(List.of("line", "output", "cell", "observed"), DrawColumns.NAMES);
    for (CalibrationAnswer.OutputFit fit : answer().fits()) {
      MeasuredOutput output = problem.outputs().get(fit.output());
      fit.checks().stream()
          .sorted(Comparator.comparingInt(CalibrationAnswer.Check::reading))
          .forEach(
              check -> {
                MeasuredOutput.Reading reading = output.readings().get(check.reading());
                csv.parts(
                    List.of(
                        reading.line() == 0 ? "" : reading.line(),
                        output.name(),
                        output.isField() ? reading.cell() + 1 : "",
                        reading.value()),
                    DrawColumns.of(check.predicted()));
              });
    }
  }

  public void predictive() {
    List<String> conditions = problem.conditionSpace().names();
    if (!conditions.isEmpty()) {
      throw new BadInputException(
          "The predictions depend on %s; give predict a table of those conditions."
              .formatted(TextFormat.list(conditions)));
    }
    Study study = answered.study();
    Snapshot snapshot = answered.emulators().get();
    PosteriorPrediction prediction = PosteriorPrediction.of(problem, snapshot, answer());
    double[] point = problem.outputs().get(0).conditions()[0];
    csv.parts(List.of("output", "cell"), DrawColumns.NAMES, List.of("noise"));
    for (int j = 0; j < study.outputs().size(); j++) {
      row(study.outputNames().get(j), "", prediction.of(false, j, point).in(0));
    }
    for (int j = 0; j < study.fields().size(); j++) {
      PosteriorPrediction.AtConditions map = prediction.of(true, j, point);
      for (int cell = 0; cell < snapshot.fields().get(j).emulator().basis().cells(); cell++) {
        row(study.fieldNames().get(j), cell + 1, map.in(cell));
      }
    }
  }

  private void row(String output, Object cell, PosteriorPrediction.Band band) {
    csv.parts(List.of(output, cell), DrawColumns.of(band.summary(output)), List.of(band.noise()));
  }
}
