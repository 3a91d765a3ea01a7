/**
 * Calibration: the posterior of fixed parameters, given measurements. This package has its keys.
 */
package dev.sonde.goals.calibrate;
