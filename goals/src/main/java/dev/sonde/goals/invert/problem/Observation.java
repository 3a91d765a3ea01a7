package dev.sonde.goals.invert.problem;

/**
 * One row of measurements.
 *
 * @param line of its table
 * @param point on the unit cube; only the observed inputs' coordinates count
 * @param outputs the indices of the outputs that it has
 * @param values of those outputs
 */
public record Observation(int line, double[] point, int[] outputs, double[] values) {}
