/** Reliability: how likely failure is, when it is rare. */
package dev.sonde.goals.reliability;
