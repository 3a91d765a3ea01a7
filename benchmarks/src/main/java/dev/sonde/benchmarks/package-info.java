/** Figures of speed and accuracy, each beside its baseline from the same run. */
package dev.sonde.benchmarks;
