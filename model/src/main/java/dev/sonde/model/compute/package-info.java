/**
 * How long computations are run: seeded, in slices that can follow growing data, on the caller's
 * threads.
 */
package dev.sonde.model.compute;
