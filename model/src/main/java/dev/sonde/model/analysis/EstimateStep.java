package dev.sonde.model.analysis;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A goal's main estimate as it stood after so many runs.
 *
 * @param error its standard error
 * @param interval the ends of its 95% interval, where that is not symmetric; else null
 */
public record EstimateStep(
    @JsonProperty("runs") int runs,
    @JsonProperty("value") double value,
    @JsonProperty("error") double error,
    @JsonProperty("interval") @JsonInclude(JsonInclude.Include.NON_NULL)
        @Nullable List<Double> interval) {
  public EstimateStep(int runs, double value, double error) {
    this(runs, value, error, null);
  }
}
