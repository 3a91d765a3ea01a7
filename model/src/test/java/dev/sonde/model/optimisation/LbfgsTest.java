package dev.sonde.model.optimisation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sonde.model.mcmc.LogDensity;
import org.junit.jupiter.api.Test;

class LbfgsTest {
  /** Minus 100 times Rosenbrock's function, which cannot be computed where x is above 1.3. */
  private record Valley(double[] lower, double[] upper) implements LogDensity {
    @Override
    public double at(double[] p) {
      return p[0] > 1.3
          ? Double.NEGATIVE_INFINITY
          : -100 * (Math.pow(1 - p[0], 2) + 100 * Math.pow(p[1] - p[0] * p[0], 2));
    }

    @Override
    public double at(double[] p, double[] gradient) {
      gradient[0] = 100 * (2 * (1 - p[0]) + 400 * p[0] * (p[1] - p[0] * p[0]));
      gradient[1] = -20_000 * (p[1] - p[0] * p[0]);
      return at(p);
    }
  }

  @Test
  void followsACurvedRidgeToItsTop() {
    Lbfgs top =
        Lbfgs.from(new Valley(new double[] {-5, -5}, new double[] {5, 5}), new double[] {-1.2, 3})
            .climb(200);
    assertThat(top.converged()).isTrue();
    assertThat(top.position()).containsExactly(new double[] {1, 1}, within(0.01));
  }

  @Test
  void stopsAtABound() {
    Lbfgs top =
        Lbfgs.from(new Valley(new double[] {-5, -5}, new double[] {0.5, 5}), new double[] {-1.2, 1})
            .climb(200);
    assertThat(top.position()).containsExactly(new double[] {0.5, 0.25}, within(0.001));
  }
}
