package dev.sonde.goals.optimise.criteria;

import dev.sonde.model.gp.censoring.Truncation;

/**
 * Logarithms of expectations of u = max(0, z − Z), for a standard normal Z. They keep their digits
 * however far z is in the tail (Ament et al., 2023).
 */
final class NormalExcess {
  /** Below this z the closed forms cancel, and their series take over. */
  private static final double FAR_TAIL = -40;

  /** Above this z, Φ(z) is 1. */
  private static final double CERTAIN = 9;

  /** Below this, e^ku − 1 is ku. */
  private static final double LINEAR = 1e-6;

  private NormalExcess() {}

  /** ln P(u > 0). */
  static double logProbability(double z) {
    return Truncation.at(z).logProbability();
  }

  /** ln E u = ln(φ(z) + zΦ(z)). */
  static double logMean(double z) {
    Truncation cut = Truncation.at(z);
    return cut.logProbability() + Math.log(meanIfPositive(z, cut));
  }

  private static double meanIfPositive(double z, Truncation cut) {
    double r = 1 / (z * z);
    return z < FAR_TAIL ? -(1 - r * (2 - r * (10 - 74 * r))) / z : z + cut.shift();
  }

  /** ln E u² = ln(Φ(z) + z·E u). */
  static double logSquare(double z) {
    Truncation cut = Truncation.at(z);
    double r = 1 / (z * z);
    return cut.logProbability()
        + Math.log(z < FAR_TAIL ? r * (2 - r * (10 - 74 * r)) : 1 + z * meanIfPositive(z, cut));
  }

  /** ln |E e^ku − 1|. Given u > 0, ln E e^ku is kz + k²/2 + ln Φ(z + k) − ln Φ(z). */
  static double logExponential(double z, double k) {
    double logRatio =
        Math.max(z, z + k) > CERTAIN
            ? k * z + k * k / 2 + logProbability(z + k) - logProbability(z)
            : Math.log(Truncation.at(z).shift() / Truncation.at(z + k).shift());
    if (Math.abs(logRatio) < LINEAR) {
      return Math.log(Math.abs(k)) + logMean(z);
    }
    return logProbability(z) + Math.max(0, logRatio) + Math.log(-Math.expm1(-Math.abs(logRatio)));
  }
}
