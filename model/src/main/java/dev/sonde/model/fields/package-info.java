/**
 * Emulators of outputs with many cells: a proper orthogonal decomposition, with an emulator for
 * each mode's coefficient.
 */
package dev.sonde.model.fields;
