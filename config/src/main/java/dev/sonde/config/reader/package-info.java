/** Makes a validated study of a study file, a table of runs, or the journal's copy. */
package dev.sonde.config.reader;
