/** Picks outputs out of a run's text files, by regular expression or by table column. */
package dev.sonde.simulators.extraction;
