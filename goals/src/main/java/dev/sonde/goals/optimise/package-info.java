/** Optimisation: the best design within its constraints. */
package dev.sonde.goals.optimise;
