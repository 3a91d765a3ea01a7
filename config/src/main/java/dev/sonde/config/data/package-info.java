/** Reads tables of earlier or told runs, and their fields, against a study's inputs and outputs. */
package dev.sonde.config.data;
