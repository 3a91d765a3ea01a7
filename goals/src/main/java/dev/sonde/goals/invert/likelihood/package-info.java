/**
 * The likelihood of the observations under the emulators, their error included. An observation's
 * ridge is the thin set of positions that reproduce its measurements.
 */
package dev.sonde.goals.invert.likelihood;
