/** The study folder: the journal, the caches of the analysis, the locks, and the inbox. */
package dev.sonde.store;
