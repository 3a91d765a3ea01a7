/** Runs a program as a local process that outlives sonde, and that a later sonde can adopt. */
package dev.sonde.simulators.process;
