package dev.sonde.goals.invert.problem;

/**
 * What is asked of the chains.
 *
 * @param effectiveDraws of every parameter
 * @param correctionRuns kept for the correction by importance sampling
 */
public record SamplingSettings(int effectiveDraws, int correctionRuns) {}
