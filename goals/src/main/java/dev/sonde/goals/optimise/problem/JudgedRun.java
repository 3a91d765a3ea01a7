package dev.sonde.goals.optimise.problem;

import com.fasterxml.jackson.annotation.JsonProperty;

/**
 * A successful run at the top level of fidelity, as a design.
 *
 * @param values its results; for a noisy output, the emulator's mean there
 * @param sds of those means; 0 for a result
 * @param violation how far it is from meeting the constraints, summed in their outputs' spreads
 * @param inRange false for an imported run that is not an allowed design
 * @param doubtful whether an emulator has set it aside as a bad run
 */
public record JudgedRun(
    @JsonProperty("run") int run,
    @JsonProperty("point") double[] point,
    @JsonProperty("values") double[] values,
    @JsonProperty("sds") double[] sds,
    @JsonProperty("violation") double violation,
    @JsonProperty("inRange") boolean inRange,
    @JsonProperty("doubtful") boolean doubtful) {
  /** Whether it may be the answer. */
  public boolean feasible() {
    return violation == 0 && eligible();
  }

  public boolean eligible() {
    return inRange && !doubtful;
  }

  public boolean meets(OutputConstraint constraint) {
    return constraint.excess(values[constraint.output()], sds[constraint.output()]) <= 0;
  }
}
