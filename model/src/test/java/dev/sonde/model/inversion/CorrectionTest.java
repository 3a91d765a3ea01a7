package dev.sonde.model.inversion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sonde.model.Cases;
import dev.sonde.model.emulation.Results;
import dev.sonde.model.sampling.Parallel;
import dev.sonde.model.sampling.Seed;
import org.junit.jupiter.api.Test;

class CorrectionTest {
  private static final double[] VALUES = {0.42, 0.55, 0.61, 0.48, 0.37, 0.58};
  private static final double[][] RUNS = Cases.points(8, 1, 1);

  @Test
  void realRunsMendTheBiasOfAnEmulator() {
    Inversion problem =
        Problems.of(Problems.prior(1, 0.1), Problems.observations(1, VALUES), false, 0.08);
    double exact =
        mean(
            Problems.answer(
                problem, new Sampling(8000, 0), Problems.emulator(RUNS, x -> x[0], 1e-9)));
    InversionAnswer biased =
        Problems.answer(
            problem, new Sampling(8000, 1800), Problems.emulator(RUNS, x -> x[0] + 0.04, 1e-9));

    Correction correction = correct(problem, biased, 1800);

    assertThat(exact - mean(biased)).isGreaterThan(0.02);
    assertThat(mean(correction.corrected().orElseThrow())).isCloseTo(exact, within(0.005));
  }

  @Test
  void unevenWeightsAndMissingRunsAreRefusedInWords() {
    Inversion problem =
        Problems.of(Problems.prior(1, 0.1), Problems.observations(1, VALUES), false, 1e-3);
    InversionAnswer rough =
        Problems.answer(
            problem,
            new Sampling(100, 60),
            Problems.emulator(new double[][] {{0}, {1}}, x -> x[0], 0.01));

    assertThat(correct(problem, rough, 60).corrected()).isEmpty();
    assertThat(correct(problem, rough, 60).outcome()).contains("too uneven");
    assertThat(correct(problem, rough, 8).outcome()).contains("only 8 of its runs");
  }

  /** The real simulator is y = x. */
  private static Correction correct(Inversion problem, InversionAnswer answer, int runs) {
    Results results =
        new Results(
            answer.positions().probes().stream()
                .limit(runs)
                .map(probe -> new Results.Result(1, probe.point(), probe.point()))
                .toList());
    return Correction.of(problem, answer, results, new Seed(1), Parallel.SERIAL);
  }

  private static double mean(InversionAnswer answer) {
    return answer.parameters().get(0).mean();
  }
}
