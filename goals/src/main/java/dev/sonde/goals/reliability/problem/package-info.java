/** What counts as failure. */
package dev.sonde.goals.reliability.problem;
