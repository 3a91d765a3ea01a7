/**
 * One output's emulator: a weighted mixture of Gaussian processes on transformed values, with its
 * training data, predictions and saved parameters.
 */
package dev.sonde.model.emulator;
