package dev.sonde.model.gp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sonde.model.Cases;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.gp.Trend.Term;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

class StepwiseTrendTest {
  private final Random noise = new Random(1);

  @Test
  void findsThePowersInteractionsAndHarmonicsThatAreThere() {
    List<Term> truth =
        List.of(
            Term.of(),
            Term.of(0),
            Term.of(1, 1),
            Term.of(0, 2),
            Term.of(0, 0, 2),
            new Term(List.of(3), 2));
    assertThat(
            select(
                    x ->
                        truth.stream().mapToDouble(term -> term.at(x)).sum()
                            + 0.02 * noise.nextGaussian())
                .terms())
        .containsExactlyInAnyOrderElementsOf(truth);
  }

  @Test
  void takesNothingFromNoiseOrFromRounding() {
    assertThat(select(x -> noise.nextGaussian())).isEqualTo(Trend.CONSTANT);
    assertThat(select(x -> 3 * x[4]).terms()).containsExactly(Term.of(), Term.of(4));
  }

  private static Trend select(ToDoubleFunction<double[]> function) {
    TrainingSet runs = Cases.runs(Cases.points(120, 6, 1), function);
    return StepwiseTrend.select(runs.points(), runs.values());
  }
}
