package dev.sonde.goals.plugin;

import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.emulator.NormalMixture;
import dev.sonde.model.space.InputSpace;
import java.util.function.IntFunction;

/**
 * Inputs that a goal's answer has a distribution for. Points that leave them all out are predicted
 * over that distribution.
 */
public interface InferredInputs {
  /** What a new measurement may give. */
  record Forecast(NormalMixture law, double noise) {}

  /**
   * Points are in the unit cube, and their inferred inputs are ignored. Several threads call it at
   * once.
   */
  interface Predictor {
    Forecast scalar(int output, double[] point);

    /** By cell. */
    IntFunction<Forecast> field(int field, double[] point);

    /** The chance that a run succeeds. */
    double success(double[] point);
  }

  /** The other inputs, which such points must have. */
  InputSpace given();

  /** Whether the forecasts of the output with this name hold the noise of a measurement. */
  boolean hasNoise(String output);

  Predictor predictor(Snapshot snapshot, Answer answer);
}
