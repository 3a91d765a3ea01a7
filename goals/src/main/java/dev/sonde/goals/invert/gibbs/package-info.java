/**
 * The Metropolis–Hastings-within-Gibbs sampler of the positions and of (m, C), and the summary of
 * its draws.
 */
package dev.sonde.goals.invert.gibbs;
