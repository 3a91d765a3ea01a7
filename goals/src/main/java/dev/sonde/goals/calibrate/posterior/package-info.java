/** The chains of a calibration, its answer, and the predictions that follow from it. */
package dev.sonde.goals.calibrate.posterior;
