/**
 * Dakota's fork interface: the parameters file, the results file, and how an analysis driver is
 * called.
 */
package dev.sonde.simulators.dakota;
