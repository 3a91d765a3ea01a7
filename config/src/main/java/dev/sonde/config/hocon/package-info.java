/** Typed access to a study file's keys, which collects every error with its line. */
package dev.sonde.config.hocon;
