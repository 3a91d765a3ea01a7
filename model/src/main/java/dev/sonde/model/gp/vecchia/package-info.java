/** A Gaussian process for more runs than can be factorised together. */
package dev.sonde.model.gp.vecchia;
