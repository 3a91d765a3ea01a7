/** Tries again after a passing fault of a disk or a scheduler. */
package dev.sonde.simulators.retry;
