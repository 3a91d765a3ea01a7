/** Writes the emulators as a Python module that needs only NumPy. */
package dev.sonde.app.python;
