/**
 * Bayesian inversion: how the unobserved inputs vary from case to case. This package has the goal,
 * its keys and its plug-in; the mathematics is in the packages below it.
 */
package dev.sonde.goals.invert;
