package dev.sonde.simulators;

import java.time.Instant;
import java.util.Map;

/** How an attempt ended. */
public sealed interface Outcome {
  /** When the simulation ended, which is in the past if nobody was watching. */
  Instant finished();

  /**
   * Holds a finite value for every output, by name. A field may have holes, which are NaN.
   *
   * @param rounded those inputs that the simulator was given at another value than the attempt's
   */
  record Succeeded(
      Map<String, Double> outputs,
      Map<String, double[]> fields,
      Map<String, Double> rounded,
      Instant finished)
      implements Outcome {
    public Succeeded(Map<String, Double> outputs, Map<String, double[]> fields, Instant finished) {
      this(outputs, fields, Map.of(), finished);
    }

    public Succeeded(Map<String, Double> outputs, Instant finished) {
      this(outputs, Map.of(), finished);
    }
  }

  /**
   * The simulator's own failure.
   *
   * @param reason one line, such as "exit status 3"
   * @param errorOutput the last lines of its error output; may be empty
   */
  record Failed(String reason, String errorOutput, Instant finished) implements Outcome {}

  /**
   * Gone with no exit status, as after a reboot. That says nothing about the inputs.
   *
   * @param how a phrase that follows "Run 7"
   */
  record Vanished(Instant finished, String how) implements Outcome {
    public Vanished(Instant finished) {
      this(finished, "was killed and left no exit status");
    }
  }

  record Cancelled(Instant finished) implements Outcome {}
}
