/**
 * The mathematics that every goal shares. It does no I/O, starts no threads, and returns values,
 * not sentences for users. Points are in the unit cube.
 */
package dev.sonde.model;
