/** PEST's template files and instruction files. */
package dev.sonde.simulators.pest;
