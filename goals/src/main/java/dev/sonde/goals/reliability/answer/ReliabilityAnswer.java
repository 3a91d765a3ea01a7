package dev.sonde.goals.reliability.answer;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.EstimateStep;
import dev.sonde.model.probability.ProbabilityEstimate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A failure probability, as plain data. Until it is finished it has no regions, drivers or slice.
 *
 * @param failures how many runs have gone beyond the limits
 * @param likelyFailures while none has, some points at which the emulators are sure that one would
 * @param sites where the emulators' doubt about failure lies, with {@code siteWeights}
 * @param regions the likeliest first
 * @param drivers by input, its share in what sets failures apart; see {@link FailureRegions}
 * @param unsimulated the probability of the inputs at which runs of the simulator fail
 * @param unsimulatedShare the share of the failure probability that lies there
 * @param doubts reasons not to trust the interval
 */
public record ReliabilityAnswer(
    @JsonProperty("fittedOn") int fittedOn,
    @JsonProperty("finished") boolean finished,
    @JsonProperty("estimate") ProbabilityEstimate estimate,
    @JsonProperty("failures") int failures,
    @JsonProperty("likelyFailures") double[][] likelyFailures,
    @JsonProperty("sites") double[][] sites,
    @JsonProperty("siteWeights") double[] siteWeights,
    @JsonProperty("regions") List<FailureRegions.Region> regions,
    @JsonProperty("drivers") double[] drivers,
    @JsonProperty("slice") @Nullable LimitStateSlice slice,
    @JsonProperty("unsimulated") double unsimulated,
    @JsonProperty("unsimulatedShare") double unsimulatedShare,
    @JsonProperty("doubts") List<String> doubts,
    @JsonProperty("steps") List<EstimateStep> steps)
    implements Answer {
  @Override
  public String progress() {
    return "the failure probability is being sampled more finely";
  }

  @Override
  public ReliabilityAnswer withSteps(List<EstimateStep> others) {
    return new ReliabilityAnswer(
        fittedOn,
        finished,
        estimate,
        failures,
        likelyFailures,
        sites,
        siteWeights,
        regions,
        drivers,
        slice,
        unsimulated,
        unsimulatedShare,
        doubts,
        others);
  }
}
