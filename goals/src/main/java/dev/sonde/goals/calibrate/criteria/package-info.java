/** Where to run so as to settle a calibration's posterior. */
package dev.sonde.goals.calibrate.criteria;
