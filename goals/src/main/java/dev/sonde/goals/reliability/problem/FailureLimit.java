package dev.sonde.goals.reliability.problem;

import dev.sonde.simulators.text.NumberText;

/**
 * That an output is strictly below a threshold, or strictly above it.
 *
 * @param output its index among the study's scalar outputs
 */
public record FailureLimit(int output, String name, double threshold, boolean above) {
  /** As in "margin < 0". */
  public String text() {
    return name + (above ? " > " : " < ") + NumberText.format(threshold);
  }
}
