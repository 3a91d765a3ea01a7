/** Daemon threads, for work that must not keep sonde from exiting. */
package dev.sonde.simulators.threads;
