/** What a calibration is given: its parameters, and the measurements with their noise. */
package dev.sonde.goals.calibrate.problem;
