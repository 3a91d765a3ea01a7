package dev.sonde.goals.calibrate.report;

import dev.sonde.config.text.TextFormat;
import dev.sonde.goals.calibrate.posterior.CalibrationAnswer;
import dev.sonde.goals.calibrate.problem.CalibrationProblem;
import dev.sonde.goals.calibrate.problem.MeasuredOutput;
import dev.sonde.goals.draws.DrawText;
import dev.sonde.model.linalg.Ranking;
import dev.sonde.model.linalg.Vectors;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** Says where a model cannot fit its measurements. */
record MisfitWarnings(CalibrationProblem problem, CalibrationAnswer.OutputFit fit) {
  /** Shared among the outputs. */
  private static final double SIGNIFICANCE = 0.002;

  /** Neighbouring residuals agree too well if their correlation is this many standard errors. */
  private static final double PATTERN = 3.3;

  private static final int FEWEST_FOR_PATTERN = 12;

  /**
   * Residuals whose mean square is below this share of their variance are hidden in the emulator's
   * error, pattern or not.
   */
  private static final double LEAST_SQUARES = 0.3;

  /** A measurement this many standard deviations off is beyond any noise. */
  private static final double OUT_OF_REACH = 10;

  Optional<String> warning() {
    double[] z =
        fit.checks().stream()
            .mapToDouble(
                check ->
                    (reading(check).value() - check.predicted().mean()) / check.predicted().sd())
            .map(own -> Double.isNaN(own) ? 0 : own)
            .toArray();
    boolean tooLarge = fit.tail() < SIGNIFICANCE / problem.outputs().size();
    if (z.length == 0 || !(tooLarge || hasPattern(z))) {
      return Optional.empty();
    }
    int worst = Ranking.ascending(Arrays.stream(z).map(own -> -Math.abs(own)).toArray())[0];
    String name = output().name();
    String where = where(z, worst);
    if (Math.abs(z[worst]) > OUT_OF_REACH
        && Arrays.stream(z).filter(own -> Math.abs(own) > 3).count() > z.length / 2) {
      return Optional.of(
          "No parameters in range can produce the measurements of %s, so this is no answer. %s Check their units, the conditions, the noise and the ranges."
              .formatted(name, where));
    }
    return Optional.of(
        "The model cannot fit %s: %s, so the intervals are too narrow. %s %s"
            .formatted(
                name,
                tooLarge
                    ? "it misses by more than the noise explains"
                    : "its misses follow a pattern, which noise would not",
                where,
                problem.hasDiscrepancy()
                    ? "Check those measurements, and the noise."
                    : "Check the noise, mend the model, or set goal.discrepancy = gp."));
  }

  /**
   * By the correlation of neighbours, as in Durbin and Watson's test; the checks are in the order
   * of a path.
   */
  private static boolean hasPattern(double[] z) {
    double products = IntStream.range(1, z.length).mapToDouble(i -> z[i] * z[i - 1]).sum();
    return z.length >= FEWEST_FOR_PATTERN
        && Vectors.square(z) > LEAST_SQUARES * z.length
        && products / Vectors.square(z) * Math.sqrt(z.length) > PATTERN;
  }

  /**
   * Names the worst measurement, with the stretch of cells around it that is off in the same way.
   */
  private String where(double[] z, int worst) {
    int first = worst;
    int last = worst;
    while (first > 0 && z[first - 1] * Math.signum(z[worst]) > 1) {
      first--;
    }
    while (last < z.length - 1 && z[last + 1] * Math.signum(z[worst]) > 1) {
      last++;
    }
    MeasuredOutput.Reading reading = reading(fit.checks().get(worst));
    int from = reading(fit.checks().get(first)).cell() + 1;
    int to = reading(fit.checks().get(last)).cell() + 1;
    return "It misses most by being too %s %s, with %s against the measured %s; export check has them all."
        .formatted(
            z[worst] > 0 ? "low" : "high",
            !output().isField()
                ? "on line " + reading.line()
                : from < to
                    ? "in cells %d to %d".formatted(from, to)
                    : "in cell " + (reading.cell() + 1),
            DrawText.rounded(
                fit.checks().get(worst).predicted().mean(), fit.checks().get(worst).predicted()),
            TextFormat.rounded(reading.value(), 6));
  }

  private MeasuredOutput output() {
    return problem.outputs().get(fit.output());
  }

  private MeasuredOutput.Reading reading(CalibrationAnswer.Check check) {
    return output().readings().get(check.reading());
  }
}
