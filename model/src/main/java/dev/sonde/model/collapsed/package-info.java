/**
 * An emulator's mixture reduced to one Gaussian process, cheap enough to evaluate inside an MCMC
 * step.
 */
package dev.sonde.model.collapsed;
