package dev.sonde.model.inversion;

import dev.sonde.model.emulation.Emulator;
import dev.sonde.model.sampling.Parallel;
import dev.sonde.model.sampling.Seed;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * An inversion under one snapshot's emulators.
 *
 * @param all a ridge for each observation
 * @param used those in reach; the others are set aside
 * @param sweepCost a rough count of nanoseconds, by which work is rationed without a clock
 */
record Atlas(Inversion problem, List<Ridge> all, List<Ridge> used, double sweepCost) {
  private static final int PROBES = 96;
  private static final int STARTS = 16;

  static Atlas of(Inversion problem, List<Emulator> emulators, Seed seed, Parallel parallel) {
    UniformRandomProvider rng = seed.rng();
    int n = problem.observations().size();
    double[][] spread = Points.sobol(PROBES, problem.dimension(), rng);
    // The mixture is thinned twice: over the box, and then where that puts the observations.
    List<Gauge> rough =
        gauges(problem, emulators, Points.sobol(PROBES, problem.space().dimension(), rng));
    double[][] probes = new double[PROBES][];
    Arrays.setAll(
        probes,
        i -> {
          Gauge gauge = rough.get(i * n / PROBES);
          return gauge.point(gauge.descend(spread[i]));
        });
    List<Gauge> gauges = gauges(problem, emulators, probes);
    List<Ridge> all =
        parallel.map(
            n,
            row ->
                Ridge.of(
                    row,
                    gauges.get(row),
                    Points.sobol(STARTS, problem.dimension(), seed.branch(row).rng())));
    List<Ridge> used = all.stream().filter(Ridge::isInReach).toList();
    return new Atlas(problem, all, used, cost(problem, used, emulators.get(0).data().size()));
  }

  /** A gauge for each observation, on surfaces that match the emulators at these points. */
  static List<Gauge> gauges(Inversion problem, List<Emulator> emulators, double[][] probes) {
    Map<Integer, Surface> surfaces = new HashMap<>();
    IntFunction<Surface> byOutput =
        output ->
            surfaces.computeIfAbsent(
                output, j -> Thinning.of(emulators.get(j), probes, problem.noise()[j]));
    return problem.observations().stream().map(row -> new Gauge(problem, row, byOutput)).toList();
  }

  /** The positions in use, with the nearest one for each observation that is set aside. */
  double[][] forEveryRow(double[][] positions) {
    double[][] every = all.stream().map(Ridge::nearest).toArray(double[][]::new);
    IntStream.range(0, positions.length).forEach(i -> every[used.get(i).row()] = positions[i]);
    return every;
  }

  private static double cost(Inversion problem, List<Ridge> used, double runs) {
    double others = problem.joint() ? used.size() : 0;
    double cost = 1;
    for (Ridge ridge : used) {
      cost += 2000 + Math.pow(problem.dimension(), 3);
      for (int o = 0; o < ridge.gauge().outputs().length; o++) {
        double mean =
            ridge.gauge().surface(o).members() * (150 + 2 * runs * problem.space().dimension());
        cost += 8 * mean + runs * runs + others * (60 + 2 * runs + 2 * others);
      }
    }
    return cost;
  }
}
