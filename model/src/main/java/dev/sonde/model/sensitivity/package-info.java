/**
 * What emulators say under the inputs' distributions: Sobol indices, percentiles and probabilities,
 * with the emulators' own error.
 */
package dev.sonde.model.sensitivity;
