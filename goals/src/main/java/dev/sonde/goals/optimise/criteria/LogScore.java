package dev.sonde.goals.optimise.criteria;

/** A criterion at any one point, in logarithms. */
public interface LogScore {
  /**
   * Its value, and its gradient if that is asked for.
   *
   * @param blur an error that is added to every output, as a share of its spread. A well-known
   *     constraint is a cliff, which a search can follow only while it is blurred
   */
  LogValue at(double[] point, boolean withGradient, double blur);
}
