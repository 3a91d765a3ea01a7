/** Prepares an attempt's working directory and command, wherever the program will run. */
package dev.sonde.simulators.staging;
