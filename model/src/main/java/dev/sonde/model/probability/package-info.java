/** The probability of an event in the outputs, however rare, with the emulators' error. */
package dev.sonde.model.probability;
