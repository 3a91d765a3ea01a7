/** What is known at one moment: the results, their emulators, and a goal's answer. */
package dev.sonde.model.analysis;
