/** Reads the {@code simulator} block: a reader for each kind of simulator and file format. */
package dev.sonde.config.simulator;
