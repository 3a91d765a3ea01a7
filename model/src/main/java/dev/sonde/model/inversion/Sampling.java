package dev.sonde.model.inversion;

/**
 * What is asked of the chains.
 *
 * @param effectiveDraws of every parameter
 * @param correctionRuns kept for the {@link Correction}
 */
public record Sampling(int effectiveDraws, int correctionRuns) {}
