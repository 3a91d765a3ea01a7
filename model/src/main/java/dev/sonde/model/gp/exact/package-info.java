/**
 * The Gaussian process by a dense Cholesky factor (universal kriging), and its marginal likelihood.
 * Only fitting and the rebuilding of a process from its parameters name these classes.
 */
package dev.sonde.model.gp.exact;
