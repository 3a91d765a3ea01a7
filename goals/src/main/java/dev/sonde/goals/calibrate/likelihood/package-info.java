/** The likelihood of the measurements, with the emulators' error and any discrepancy. */
package dev.sonde.goals.calibrate.likelihood;
