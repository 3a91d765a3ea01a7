package dev.sonde.goals.invert.problem;

import dev.sonde.goals.invert.posterior.ImportanceCorrection;

/**
 * What is asked of the chains.
 *
 * @param effectiveDraws of every parameter
 * @param correctionRuns kept for the {@link ImportanceCorrection}
 */
public record SamplingSettings(int effectiveDraws, int correctionRuns) {}
