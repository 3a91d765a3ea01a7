/** Reads the outputs that a program has left in its working directory. */
package dev.sonde.simulators.results;
