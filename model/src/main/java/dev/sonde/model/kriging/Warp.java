package dev.sonde.model.kriging;

/**
 * The monotone map w(u) = (e^(cu) − 1) / (eᶜ − 1) of [0, 1] onto itself, continued by its tangents.
 * A negative curvature c stretches the lower end, for an output that changes faster there.
 */
final class Warp {
  private static final double NEARLY_STRAIGHT = 1e-6;

  private Warp() {}

  static double apply(double curvature, double u) {
    if (curvature == 0) {
      return u;
    }
    double inside = Math.max(0, Math.min(1, u));
    double rise = Math.expm1(curvature * inside);
    return (rise + curvature * (rise + 1) * (u - inside)) / Math.expm1(curvature);
  }

  /** ∂w/∂c. */
  static double curvatureSlope(double curvature, double u) {
    double inside = Math.max(0, Math.min(1, u));
    double beyond = u - inside;
    if (Math.abs(curvature) < NEARLY_STRAIGHT) {
      return inside * (inside - 1) / 2 + beyond * (inside - 0.5);
    }
    double numeratorSlope = Math.exp(curvature * inside) * (u + curvature * inside * beyond);
    return (numeratorSlope - apply(curvature, u) * Math.exp(curvature)) / Math.expm1(curvature);
  }
}
