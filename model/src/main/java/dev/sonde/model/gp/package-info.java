/**
 * The {@link dev.sonde.model.gp.GaussianProcess} interface, and what every kind of process shares:
 * trends, the process variance and the description of a hyper-parameter.
 */
package dev.sonde.model.gp;
