package dev.sonde.model.kriging;

/**
 * The monotone map w(u) = (e^(cu) − 1) / (eᶜ − 1) of [0, 1] onto itself, continued by its tangents.
 * A negative curvature c stretches the lower end, for an output that changes faster there.
 */
final class Warp {
  /** Below this the formula cancels, and its series takes over. Math.expm1 would be far slower. */
  private static final double NEARLY_STRAIGHT = 1e-4;

  private final double curvature;
  private final double top;

  Warp(double curvature) {
    this.curvature = curvature;
    top = Math.exp(curvature);
  }

  double apply(double u) {
    double inside = Math.max(0, Math.min(1, u));
    if (Math.abs(curvature) < NEARLY_STRAIGHT) {
      return u + curvature * firstOrder(inside, u - inside);
    }
    return (Math.exp(curvature * inside) * (1 + curvature * (u - inside)) - 1) / (top - 1);
  }

  /** ∂w/∂c. */
  double curvatureSlope(double u) {
    double inside = Math.max(0, Math.min(1, u));
    double beyond = u - inside;
    if (Math.abs(curvature) < NEARLY_STRAIGHT) {
      return firstOrder(inside, beyond);
    }
    double rise = Math.exp(curvature * inside);
    double warped = (rise * (1 + curvature * beyond) - 1) / (top - 1);
    return (rise * (u + curvature * inside * beyond) - warped * top) / (top - 1);
  }

  private static double firstOrder(double inside, double beyond) {
    return inside * (inside - 1) / 2 + beyond * (inside - 0.5);
  }
}
