package dev.sonde.goals.reliability.answer;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.gp.censoring.Truncation;
import dev.sonde.model.linalg.Ranking;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.probability.EventChances;
import dev.sonde.model.probability.OutputEvent;
import dev.sonde.model.space.Input;
import dev.sonde.model.space.InputSpace;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The chance of failure over two inputs, with the others at a design point.
 *
 * @param inputs the indices of the two
 * @param axes for each, its unit coordinates along the grid
 * @param chances by the second input's coordinate, then the first's
 */
public record LimitStateSlice(
    @JsonProperty("inputs") int[] inputs,
    @JsonProperty("axes") double[][] axes,
    @JsonProperty("chances") double[] chances) {
  private static final int SIDE = 64;

  /** The grid reaches this far beyond the design point's distance, in normal scores. */
  private static final double MARGIN = 1.5;

  /** Over the two leading drivers among the continuous inputs; empty if there are not two. */
  static Optional<LimitStateSlice> of(
      InputSpace space,
      OutputEvent event,
      FailureRegions.Region region,
      double[] drivers,
      Parallel parallel) {
    int[] inputs =
        Arrays.stream(Ranking.ascending(Vectors.times(-1, drivers)))
            .filter(k -> space.inputs().get(k).levels().isEmpty())
            .limit(2)
            .sorted()
            .toArray();
    if (inputs.length < 2) {
      return Optional.empty();
    }
    double tail = Truncation.probability(-Math.max(3, region.beta() + MARGIN));
    double[][] axes =
        Arrays.stream(inputs)
            .mapToObj(
                k -> {
                  Input input = space.inputs().get(k);
                  double from = input.unitQuantile(tail);
                  double width = input.unitQuantile(1 - tail) - from;
                  return IntStream.range(0, SIDE)
                      .mapToDouble(i -> from + width * (i + 0.5) / SIDE)
                      .toArray();
                })
            .toArray(double[][]::new);
    double[][] grid = new double[SIDE * SIDE][];
    for (int i = 0; i < grid.length; i++) {
      grid[i] = region.point().clone();
      grid[i][inputs[0]] = axes[0][i % SIDE];
      grid[i][inputs[1]] = axes[1][i / SIDE];
    }
    EventChances chances = EventChances.at(event, grid, parallel);
    return Optional.of(
        new LimitStateSlice(
            inputs,
            axes,
            IntStream.range(0, grid.length)
                .mapToDouble(i -> Math.rint(1000 * chances.at(i)) / 1000)
                .toArray()));
  }
}
