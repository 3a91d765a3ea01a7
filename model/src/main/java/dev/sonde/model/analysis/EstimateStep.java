package dev.sonde.model.analysis;

import com.fasterxml.jackson.annotation.JsonProperty;

/**
 * A goal's main estimate as it stood after so many runs.
 *
 * @param error its standard error
 */
public record EstimateStep(
    @JsonProperty("runs") int runs,
    @JsonProperty("value") double value,
    @JsonProperty("error") double error) {}
