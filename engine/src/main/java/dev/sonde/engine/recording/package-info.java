/**
 * Every write of a run to the journal, with the retries and the checks of fields that decide it.
 */
package dev.sonde.engine.recording;
