package dev.sonde.engine.design;

import java.util.Map;
import java.util.Optional;

/**
 * A run that has been chosen, and has no number yet.
 *
 * @param criterion what chose it
 * @param warning for the user, if it stands in for a point that the goal's criterion failed to give
 */
public record ProposedRun(Map<String, Double> inputs, String criterion, Optional<String> warning) {}
