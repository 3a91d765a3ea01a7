package dev.sonde.model.fitting;

/**
 * The belief about length scales and nugget before any run. Densities are in {@link
 * HyperparameterPriors}.
 */
public enum PriorKind {
  REFERENCE,
  JOINTLY_ROBUST,
  LOGNORMAL
}
