package dev.sonde.model.inference;

import dev.sonde.model.sampling.Lbfgs;

/**
 * The highest point that was found of one form's posterior.
 *
 * @param weight the form's share of the mixture
 */
record Mode(Form form, Posterior posterior, Lbfgs peak, double weight, Trial trial) {}
