package dev.sonde.model.sensitivity;

import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import java.util.Arrays;
import java.util.List;

/** Some cells of a {@link EmulatedResponse}. */
record CellSubsetResponse(EmulatedResponse whole, int[] picked) implements EmulatedResponse {
  @Override
  public int cells() {
    return picked.length;
  }

  @Override
  public Sample runs(double[][] points, Seed seed, Parallel parallel) {
    return of(whole.runs(points, seed, parallel));
  }

  @Override
  public Sample realisations(List<double[][]> groups, Seed seed, Parallel parallel) {
    return of(whole.realisations(groups, seed, parallel));
  }

  private Sample of(Sample all) {
    return (from, to) ->
        picked[to - 1] - picked[from] == to - 1 - from
            ? all.values(picked[from], picked[to - 1] + 1)
            : Arrays.stream(picked, from, to)
                .mapToObj(cell -> all.values(cell, cell + 1)[0])
                .toArray(double[][]::new);
  }
}
