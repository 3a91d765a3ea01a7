package dev.sonde.model.acquisition;

import dev.sonde.model.compute.Parallel;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.Prediction;
import dev.sonde.model.space.PointCounts;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The largest squared error within the Voronoi cell of the run that the others predict worst, in
 * standard deviations. A cell that holds a run in flight or a failed one is passed over.
 */
public final class LocalMmse implements Criterion {
  private static final int CANDIDATES = 512;

  @Override
  public String name() {
    return "local-mmse";
  }

  @Override
  public Criterion forBatches() {
    return new Mmse();
  }

  @Override
  public double[] propose(AcquisitionContext context, UniformRandomProvider rng) {
    Optional<VoronoiCell> cell = worstOpenCell(context);
    if (cell.isEmpty()) {
      return new Mmse().propose(context, rng);
    }
    ServedOutputs outputs = ServedOutputs.of(context, rng);
    return new AcquisitionOptimiser(context, outputs::errors)
        .among(cell.get().sample(CANDIDATES, rng), cell.get()::contains);
  }

  private static Optional<VoronoiCell> worstOpenCell(AcquisitionContext context) {
    List<Emulator> emulators = context.snapshot().emulators();
    double[][] runs = emulators.get(0).data().points();
    double[] squaredZ = new double[runs.length];
    for (Emulator emulator : emulators) {
      List<Prediction> left = emulator.leaveOneOut(Parallel.SERIAL);
      for (int i : emulator.checked()) {
        double z = (emulator.data().values()[i] - left.get(i).mean()) / left.get(i).sd();
        squaredZ[i] += Double.isFinite(z) ? z * z : 0;
      }
    }
    if (context.stochastic()) {
      averageOverRepeats(squaredZ, runs);
    }
    double[][] taken = context.pendingPoints();
    return IntStream.range(0, runs.length)
        .boxed()
        .filter(i -> Points.inCube(runs[i]))
        .sorted(Comparator.comparingDouble(i -> -squaredZ[i]))
        .map(i -> new VoronoiCell(runs[i], runs))
        .filter(cell -> cell.hasRoom() && Arrays.stream(taken).noneMatch(cell::contains))
        .findFirst();
  }

  /** Otherwise one unlucky draw would keep its cell the worst, however often it was repeated. */
  private static void averageOverRepeats(double[] values, double[][] runs) {
    Map<List<Double>, Double> means =
        IntStream.range(0, runs.length)
            .boxed()
            .collect(
                Collectors.groupingBy(
                    i -> PointCounts.key(runs[i]), Collectors.averagingDouble(i -> values[i])));
    Arrays.setAll(values, i -> Objects.requireNonNull(means.get(PointCounts.key(runs[i]))));
  }
}
