/** Corrects an inversion's posterior with runs of the simulator at its own draws. */
package dev.sonde.goals.invert.correction;
