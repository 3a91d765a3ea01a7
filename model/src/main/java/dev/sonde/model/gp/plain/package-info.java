/** Fitted processes as plain data, for programs that do not have sonde. */
package dev.sonde.model.gp.plain;
