package dev.sonde.model.fitting;

import dev.sonde.model.compute.Parallel;
import dev.sonde.model.emulator.Accuracy;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.Prediction;
import dev.sonde.model.emulator.TrainingSet;
import java.util.List;

/**
 * How one structure does by leave-one-out, on the output's own scale, where transforms can be
 * compared.
 *
 * @param error the RMS error, times the optimism
 * @param optimism a factor on the error, since the warps were fitted to the run that is left out
 *     too
 * @param meanSquaredZ the mean square of the standardised errors, which should be 1
 */
record LooScore(double error, double optimism, double meanSquaredZ) {
  /** For a structure that has no rival. */
  static final LooScore NONE = new LooScore(1, 1, 1);

  private static final double WARP_PENALTY = 2;

  /** One wild run must not widen every interval. */
  private static final double LARGEST_SQUARE = 25;

  /** The mean squared z is pulled towards 1 as if by this many more runs. */
  private static final int PRIOR_RUNS = 3;

  static LooScore of(HyperparameterPosterior posterior, double[] position, TrainingSet data) {
    List<Prediction> left =
        Emulator.of(List.of(posterior.component(1, position)), data, Parallel.SERIAL)
            .leaveOneOut(Parallel.SERIAL);
    double squares = PRIOR_RUNS;
    for (int i = 0; i < data.size(); i++) {
      double z = (data.values()[i] - left.get(i).mean()) / left.get(i).sd();
      squares += Double.isNaN(z) ? 1 : Math.min(z * z, LARGEST_SQUARE);
    }
    double optimism = Math.exp(WARP_PENALTY * posterior.warps() / data.size());
    double error = optimism * Accuracy.rmse(left, data.values());
    return new LooScore(
        Double.isNaN(error) ? Double.POSITIVE_INFINITY : error,
        optimism,
        squares / (data.size() + PRIOR_RUNS));
  }
}
