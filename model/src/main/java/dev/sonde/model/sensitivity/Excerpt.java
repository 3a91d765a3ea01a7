package dev.sonde.model.sensitivity;

import dev.sonde.model.sampling.Parallel;
import dev.sonde.model.sampling.Seed;
import java.util.Arrays;
import java.util.List;

/** Some cells of a {@link Response}. */
record Excerpt(Response whole, int[] picked) implements Response {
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
