package dev.sonde.model.inversion;

import dev.sonde.model.design.Situation;
import java.util.List;
import java.util.function.Function;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The expected conditional divergence: how far a run's result is expected to move the posterior of
 * (m, C) given the positions. Every candidate gets the same imagined results, one standard
 * deviation above and below the mean of each output, which is exact where the divergence is
 * quadratic.
 */
public final class Ecd extends PosteriorCriterion {
  public Ecd(Inversion problem) {
    super(problem);
  }

  @Override
  public String name() {
    return "ecd";
  }

  @Override
  Function<double[][], double[]> gains(
      Influence influence, Situation situation, UniformRandomProvider rng) {
    List<Influence.Output> outputs = influence.outputs();
    List<Foresight> foresights =
        outputs.stream()
            .map(output -> new Foresight(output.outlook(), situation, influence.points()))
            .toList();
    return candidates -> {
      double[] gains = new double[candidates.length];
      for (int j = 0; j < outputs.size(); j++) {
        double[][] surprises = foresights.get(j).surprises(candidates);
        for (int c = 0; c < gains.length; c++) {
          double up = influence.divergence(outputs.get(j), surprises[c], 1);
          double down = influence.divergence(outputs.get(j), surprises[c], -1);
          gains[c] += Math.max(0, (up + down) / 2);
        }
      }
      return gains;
    };
  }
}
