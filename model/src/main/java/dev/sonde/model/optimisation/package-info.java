/**
 * Optimisers on a box: L-BFGS where there is a gradient, and differential evolution where there is
 * none.
 */
package dev.sonde.model.optimisation;
