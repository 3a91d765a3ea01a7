/** Reads text, numbers and fields as simulators and people write them. */
package dev.sonde.simulators.text;
