/**
 * Samplers (AIMS, NUTS and subset simulation), and the diagnostics and summaries of their draws.
 */
package dev.sonde.model.mcmc;
