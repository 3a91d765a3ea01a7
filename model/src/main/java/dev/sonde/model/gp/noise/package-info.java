/** Noise models: the variance of a run about the process, at each point. */
package dev.sonde.model.gp.noise;
