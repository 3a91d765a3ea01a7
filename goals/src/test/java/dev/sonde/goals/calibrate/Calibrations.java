package dev.sonde.goals.calibrate;

import dev.sonde.goals.calibrate.criteria.PosteriorVariance;
import dev.sonde.goals.calibrate.posterior.CalibrationAnswer;
import dev.sonde.goals.calibrate.problem.CalibrationProblem;
import dev.sonde.goals.calibrate.problem.MeasuredOutput;
import dev.sonde.goals.calibrate.problem.MeasurementNoise;
import dev.sonde.goals.calibrate.report.CalibrationSummary;
import dev.sonde.model.Cases;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.fitting.EmulatorSettings;
import dev.sonde.model.fitting.EmulatorSettings.Inference;
import dev.sonde.model.fitting.EmulatorSettings.TrendKind;
import dev.sonde.model.fitting.PriorKind;
import dev.sonde.model.gp.kernel.Kernels;
import dev.sonde.model.space.LatinHypercube;
import dev.sonde.model.structure.EmulatorFitting;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Calibrates on emulators of so many runs of a polynomial that their error is nothing. */
final class Calibrations {
  private Calibrations() {}

  /** The inputs are the parameters a and b, and the condition c, each on [0, 1]. */
  static CalibrationProblem problem(
      double[] conditions, double[] values, MeasurementNoise noise, boolean discrepancy) {
    double[] distinct = Arrays.stream(conditions).distinct().sorted().toArray();
    MeasuredOutput output =
        new MeasuredOutput(
            "y",
            false,
            0,
            Arrays.stream(distinct).mapToObj(Calibrations::at).toArray(double[][]::new),
            IntStream.range(0, values.length)
                .mapToObj(
                    i ->
                        new MeasuredOutput.Reading(
                            Arrays.binarySearch(distinct, conditions[i]), 0, i + 2, values[i]))
                .toList(),
            noise,
            new double[0][]);
    return new CalibrationProblem(Cases.cube(3), new int[] {0, 1}, List.of(output), discrepancy);
  }

  static double[] at(double condition) {
    return new double[] {0.5, 0.5, condition};
  }

  static double[] evenly(int count) {
    return IntStream.range(0, count).mapToDouble(i -> (i + 0.5) / count).toArray();
  }

  static MeasurementNoise known(double sd) {
    return new MeasurementNoise(MeasurementNoise.Kind.KNOWN, sd);
  }

  /** y = a + bc. */
  static double line(double[] x) {
    return x[0] + x[1] * x[2];
  }

  static Snapshot snapshot(ToDoubleFunction<double[]> model, int runs) {
    TrainingSet data = Cases.runs(LatinHypercube.maximin(runs, 3, new Seed(1).rng()), model);
    EmulatorSettings settings =
        EmulatorSettings.AUTO
            .withForm(Kernels.GAUSSIAN, TrendKind.CONSTANT)
            .withInference(Inference.MAP, PriorKind.LOGNORMAL);
    return new Snapshot(
        new RunResults(
            IntStream.range(0, runs)
                .mapToObj(
                    i ->
                        new RunResults.Result(
                            i + 1, data.points()[i], new double[] {data.values()[i]}))
                .toList()),
        List.of(
            EmulatorFitting.of(settings, new Seed(1), data)
                .settle(Parallel.SERIAL)
                .result(Parallel.SERIAL)),
        Optional.empty(),
        runs);
  }

  static CalibrationAnswer finished(CalibrationProblem problem, Snapshot snapshot, int draws) {
    return (CalibrationAnswer)
        new CalibrationGoal(problem, draws, new PosteriorVariance(problem), Optional.empty())
            .finish(snapshot, Optional.empty(), new Seed(1), Parallel.SERIAL);
  }

  static CalibrationSummary summary(CalibrationProblem problem, CalibrationAnswer answer) {
    return new CalibrationSummary(problem, 100, answer, List.of(), false);
  }
}
