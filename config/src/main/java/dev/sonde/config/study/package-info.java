/** A validated study, as immutable records. */
package dev.sonde.config.study;
