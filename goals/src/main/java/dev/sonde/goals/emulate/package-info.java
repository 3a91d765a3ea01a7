/** The default goal: an accurate emulator of every output, over the whole box. */
package dev.sonde.goals.emulate;
