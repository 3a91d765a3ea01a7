/**
 * The inputs, with their ranges, scales, levels and distributions; the map to the unit cube; and
 * designs in it.
 */
package dev.sonde.model.space;
