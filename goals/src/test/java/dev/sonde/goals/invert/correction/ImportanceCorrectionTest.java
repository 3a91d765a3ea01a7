package dev.sonde.goals.invert.correction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sonde.goals.invert.posterior.InversionAnswer;
import dev.sonde.goals.invert.problem.InversionCases;
import dev.sonde.goals.invert.problem.InversionProblem;
import dev.sonde.goals.invert.problem.SamplingSettings;
import dev.sonde.model.Cases;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class ImportanceCorrectionTest {
  private static final double[] VALUES = {0.42, 0.55, 0.61, 0.48, 0.37, 0.58};
  private static final double[][] RUNS = Cases.points(8, 1, 1);

  @Test
  @Tag("slow")
  void realRunsMendTheBiasOfAnEmulator() {
    InversionProblem problem =
        InversionCases.of(
            InversionCases.prior(1, 0.1), InversionCases.observations(1, VALUES), false, 0.08);
    double exact =
        mean(
            InversionCases.answer(
                problem,
                new SamplingSettings(8000, 0),
                InversionCases.emulator(RUNS, x -> x[0], 1e-9)));
    InversionAnswer biased =
        InversionCases.answer(
            problem,
            new SamplingSettings(8000, 1800),
            InversionCases.emulator(RUNS, x -> x[0] + 0.04, 1e-9));

    ImportanceCorrection correction = correct(problem, biased, 1800);

    assertThat(exact - mean(biased)).isGreaterThan(0.02);
    assertThat(mean(correction.corrected().orElseThrow())).isCloseTo(exact, within(0.005));
  }

  @Test
  void unevenWeightsAndMissingRunsAreRefusedInWords() {
    InversionProblem problem =
        InversionCases.of(
            InversionCases.prior(1, 0.1), InversionCases.observations(1, VALUES), false, 1e-3);
    InversionAnswer rough =
        InversionCases.answer(
            problem,
            new SamplingSettings(100, 60),
            InversionCases.emulator(new double[][] {{0}, {1}}, x -> x[0], 0.01));

    assertThat(correct(problem, rough, 60).corrected()).isEmpty();
    assertThat(correct(problem, rough, 60).outcome()).contains("too uneven");
    assertThat(correct(problem, rough, 8).outcome()).contains("only 8 of its runs");
  }

  /** The real simulator is y = x. */
  private static ImportanceCorrection correct(
      InversionProblem problem, InversionAnswer answer, int runs) {
    Map<Integer, double[]> outputs = new HashMap<>();
    answer.positions().probes().stream()
        .limit(runs)
        .forEach(probe -> outputs.put(outputs.size(), probe.point()));
    return ImportanceCorrection.of(problem, answer, outputs, runs, new Seed(1), Parallel.SERIAL);
  }

  private static double mean(InversionAnswer answer) {
    return answer.parameters().get(0).mean();
  }
}
