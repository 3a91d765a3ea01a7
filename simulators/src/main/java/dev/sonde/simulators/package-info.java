/**
 * The interface to a simulator: start or adopt one attempt at a run, cancel it, and learn its
 * outcome.
 */
package dev.sonde.simulators;
