package dev.sonde.model.mcmc;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The figures themselves are checked against R, in the app's tests. */
class ConvergenceTest {
  private final Random random = new Random(1);

  @Test
  void independentDrawsHaveConverged() {
    assertThat(convergence((chain, draw) -> random.nextGaussian()).converged()).isTrue();
  }

  @Test
  void chainsThatAreStuckShiftedWiderOrDriftingHaveNot() {
    assertThat(convergence((chain, draw) -> 3).converged()).isFalse();
    assertThat(convergence((chain, draw) -> chain == 0 ? 0 : random.nextGaussian()).converged())
        .isFalse();
    assertThat(
            convergence((chain, draw) -> random.nextGaussian() + (chain == 0 ? 1 : 0)).converged())
        .isFalse();
    assertThat(
            convergence((chain, draw) -> random.nextGaussian() * (chain == 0 ? 3 : 1)).converged())
        .isFalse();
    assertThat(convergence((chain, draw) -> random.nextGaussian() + draw / 200.0).converged())
        .isFalse();
  }

  /** The first parameter always mixes, and must not hide the second. */
  private Convergence convergence(ToDoubleBiFunction<Integer, Integer> second) {
    List<List<double[]>> chains =
        IntStream.range(0, 4)
            .mapToObj(
                chain ->
                    IntStream.range(0, 400)
                        .mapToObj(
                            draw ->
                                new double[] {
                                  random.nextGaussian(), second.applyAsDouble(chain, draw)
                                })
                        .toList())
            .toList();
    return Convergence.of(chains);
  }
}
