/**
 * Dense linear algebra and the inner loops of kernels, each with a tuned and a portable
 * implementation.
 */
package dev.sonde.model.linalg;
