package dev.sonde.goals.calibrate.posterior;

import dev.sonde.config.text.TextFormat;
import dev.sonde.goals.calibrate.likelihood.CalibrationLikelihood;
import dev.sonde.goals.calibrate.likelihood.EmulatedOutput;
import dev.sonde.goals.calibrate.problem.CalibrationProblem;
import dev.sonde.goals.calibrate.problem.MeasuredOutput;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulator.OutputTransform;
import dev.sonde.model.fields.PodBasis;
import dev.sonde.model.space.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Says where the emulators cannot do justice to the measurements. */
record EmulationWarnings(
    CalibrationProblem problem, Snapshot snapshot, CalibrationLikelihood likelihood) {
  private static final int DRAWS_FOR_FAILURES = 32;

  /** {@code draws} are positions. */
  List<String> at(double[][] draws) {
    List<String> warnings = new ArrayList<>();
    for (MeasuredOutput output : problem.outputs()) {
      if (!EmulatedOutput.hasItsCells(output, snapshot)) {
        warnings.add(
            "The measured map of %s has %d cells, and its runs have %d, so it is not used; give the same cells, in the same order."
                .formatted(output.name(), output.cells(), basis(output).cells()));
      }
    }
    for (EmulatedOutput output : likelihood.outputs()) {
      MeasuredOutput measured = output.measured();
      if (output.used() < measured.readings().size()) {
        warnings.add(
            "Of the measurements of %s, %d are in cells that the runs have no value for, and are not used; check that the cells are in the same order, and mark those NA."
                .formatted(measured.name(), measured.readings().size() - output.used()));
      }
      if (measured.isField() && basis(measured).transform() != OutputTransform.NONE) {
        warnings.add(
            "The transform of %s is approximated as linear within each measurement's noise. That fails for values within the noise of 0; if there are any, remove the transform."
                .formatted(measured.name()));
      }
    }
    if (!snapshot.isSeasoned(problem.space().varied().length)) {
      warnings.add(
          "The runs are few for so many inputs, so the emulator may misjudge its own error; make more before you rely on this.");
    }
    if (problem.hasDiscrepancy() && likelihood.discrepancyFreedom() <= 0) {
      warnings.add(
          "The parameters can explain all of the measurements, so none is left to show a discrepancy. Measure more, or under more conditions.");
    }
    double failing = worstFailingShare(Points.thinned(draws, DRAWS_FOR_FAILURES));
    if (failing > 5 * Snapshot.NOTABLE_FAILING_SHARE) {
      warnings.add(
          "About %s of the posterior lies where runs fail%s, so it rests on extrapolation. Mend the simulator there, or narrow the ranges."
              .formatted(
                  TextFormat.percent(failing),
                  problem.conditionSpace().dimension() > 0
                      ? " under one of the measured conditions"
                      : ""));
    }
    return warnings;
  }

  private PodBasis basis(MeasuredOutput field) {
    return snapshot.fields().get(field.index()).emulator().basis();
  }

  private double worstFailingShare(double[][] draws) {
    return snapshot.survival().isEmpty()
        ? 0
        : problem.outputs().stream()
            .flatMap(output -> Arrays.stream(output.conditions()))
            .mapToDouble(conditions -> snapshot.failingShare(problem.points(conditions, draws)))
            .max()
            .orElse(0);
  }
}
