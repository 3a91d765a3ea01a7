package dev.sonde.model.inference;

/** The belief about length scales and nugget before any run. Densities are in {@link Priors}. */
public enum Prior {
  REFERENCE,
  JOINTLY_ROBUST,
  LOGNORMAL
}
