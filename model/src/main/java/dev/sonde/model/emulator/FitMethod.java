package dev.sonde.model.emulator;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.sonde.model.mcmc.Convergence;
import org.jspecify.annotations.Nullable;

/**
 * How an emulator's hyper-parameters were found.
 *
 * @param name of the inference, as the study file spells it
 * @param convergence the worst over the sampled structures; null if none was sampled
 * @param logEvidence of the heaviest structure; NaN if the inference does not yield it
 * @param updates how often the samples have been carried to new runs since any was drawn afresh
 */
public record FitMethod(
    @JsonProperty("name") String name,
    @JsonProperty("convergence") @Nullable Convergence convergence,
    @JsonProperty("logEvidence") double logEvidence,
    @JsonProperty("updates") int updates) {
  public static final String PINNED = "pinned";
  public static final FitMethod NONE = new FitMethod("none", null, Double.NaN, 0);
}
