/**
 * History matching: the inputs that the observations have not ruled out yet (NROY). This package
 * has the goal, its keys and its plug-in; the mathematics is in the packages below it.
 */
package dev.sonde.goals.match;
