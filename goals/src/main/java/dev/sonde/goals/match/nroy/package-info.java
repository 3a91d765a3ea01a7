/**
 * Estimates of the space that is not ruled out yet (NROY): its volume, a sample, its extent and its
 * projections on pairs of inputs.
 */
package dev.sonde.goals.match.nroy;
