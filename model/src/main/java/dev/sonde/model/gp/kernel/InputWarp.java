package dev.sonde.model.gp.kernel;

/**
 * The monotone map w(u) = −ln(1 + (e⁻ᶜ − 1)u) / c of [0, 1] onto itself, continued by its tangents:
 * the logarithm of the distance from a point outside the range, as physical laws often have it. Its
 * slope at 1 is eᶜ times that at 0, so a negative curvature c stretches the lower end.
 */
public final class InputWarp {
  /** Below this the formula cancels, and its series takes over. Math.log1p would be far slower. */
  private static final double NEARLY_STRAIGHT = 1e-4;

  private final double curvature;
  private final double gain;

  public InputWarp(double curvature) {
    this.curvature = curvature;
    gain = Math.exp(-curvature) - 1;
  }

  public double apply(double u) {
    double inside = Math.max(0, Math.min(1, u));
    if (Math.abs(curvature) < NEARLY_STRAIGHT) {
      return u + curvature * firstOrder(inside, u - inside);
    }
    double distance = 1 + gain * inside;
    return -(Math.log(distance) + (u - inside) * gain / distance) / curvature;
  }

  double curvature() {
    return curvature;
  }

  /** ∂w/∂u. */
  double slope(double u) {
    double inside = Math.max(0, Math.min(1, u));
    return Math.abs(curvature) < NEARLY_STRAIGHT
        ? 1 + curvature * (inside - 0.5)
        : -gain / (curvature * (1 + gain * inside));
  }

  /** ∂w/∂c. */
  public double curvatureSlope(double u) {
    double inside = Math.max(0, Math.min(1, u));
    if (Math.abs(curvature) < NEARLY_STRAIGHT) {
      return firstOrder(inside, u - inside);
    }
    double distance = 1 + gain * inside;
    return ((gain + 1) * (inside + (u - inside) / distance) / distance - apply(u)) / curvature;
  }

  private static double firstOrder(double inside, double beyond) {
    return inside * (inside - 1) / 2 + beyond * (inside - 0.5);
  }
}
