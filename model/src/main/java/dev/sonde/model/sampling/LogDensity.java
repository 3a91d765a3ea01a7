package dev.sonde.model.sampling;

/** An unnormalised log-density on a box. It is −∞ wherever it cannot be computed. */
public interface LogDensity {
  double[] lower();

  double[] upper();

  double at(double[] position);

  /** Also fills in the gradient, unless the result is −∞. */
  double at(double[] position, double[] gradient);
}
