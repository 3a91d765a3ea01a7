/**
 * The implausibility of an input for each target, and the fitting and checking of the emulators
 * behind it. An implausibility's doubt is the share of its variance that more runs could remove.
 */
package dev.sonde.goals.match.implausibility;
