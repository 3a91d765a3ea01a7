/** A calibration's answer as text, tables and chart data. */
package dev.sonde.goals.calibrate.report;
