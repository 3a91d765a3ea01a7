/** The best runs, and what the emulators expect beyond them. */
package dev.sonde.goals.optimise.answer;
