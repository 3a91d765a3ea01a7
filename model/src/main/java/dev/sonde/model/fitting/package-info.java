/**
 * From one output's runs to its emulator: the posterior of the hyper-parameters, the search for its
 * modes, and the averaging over model structures.
 */
package dev.sonde.model.fitting;
