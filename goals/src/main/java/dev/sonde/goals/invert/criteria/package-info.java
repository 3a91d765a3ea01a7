/** Criteria that place runs where they settle an inversion's posterior: ECD and weighted IMSE. */
package dev.sonde.goals.invert.criteria;
