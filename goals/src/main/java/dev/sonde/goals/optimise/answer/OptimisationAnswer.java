package dev.sonde.goals.optimise.answer;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.sonde.goals.optimise.problem.RankedRuns;
import dev.sonde.model.analysis.Answer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An optimisation's answer, as plain data. Until it is finished it may have only the runs.
 *
 * @param reference the losses up to which hypervolumes are measured
 * @param untried the emulators' optimum; null with several objectives, or if they find none
 * @param gain null while no run is feasible
 * @param binding the indices of the constraints that hold the optimum, or a part of the front, back
 * @param conflicting those of constraints that cannot be met together, while no run is feasible
 * @param doubts reasons not to trust the emulators' figures
 */
public record OptimisationAnswer(
    @JsonProperty("fittedOn") int fittedOn,
    @JsonProperty("finished") boolean finished,
    @JsonProperty("runs") RankedRuns runs,
    @JsonProperty("reference") double[] reference,
    @JsonProperty("untried") @Nullable UntriedDesign untried,
    @JsonProperty("gain") @Nullable RemainingGain gain,
    @JsonProperty("binding") List<Integer> binding,
    @JsonProperty("conflicting") List<Integer> conflicting,
    @JsonProperty("doubts") List<String> doubts)
    implements Answer {
  @Override
  public String progress() {
    return "the emulators' own optimum is being sought";
  }
}
