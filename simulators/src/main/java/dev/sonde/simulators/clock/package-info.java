/** The clock that time-outs go by. */
package dev.sonde.simulators.clock;
