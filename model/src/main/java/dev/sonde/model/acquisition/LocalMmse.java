package dev.sonde.model.acquisition;

import dev.sonde.model.compute.Parallel;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.Prediction;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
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
  public double[] propose(AcquisitionContext situation, UniformRandomProvider rng) {
    Optional<VoronoiCell> cell = worstOpenCell(situation);
    if (cell.isEmpty()) {
      return new Mmse().propose(situation, rng);
    }
    ServedOutputs outlooks = ServedOutputs.of(situation, rng);
    return new AcquisitionOptimiser(situation, outlooks::errors)
        .among(cell.get().sample(CANDIDATES, rng));
  }

  private static Optional<VoronoiCell> worstOpenCell(AcquisitionContext situation) {
    List<Emulator> emulators = situation.snapshot().emulators();
    double[][] runs = emulators.get(0).data().points();
    double[] surprise = new double[runs.length];
    for (Emulator emulator : emulators) {
      List<Prediction> left = emulator.leaveOneOut(Parallel.SERIAL);
      for (int i = 0; i < runs.length; i++) {
        double z = (emulator.data().values()[i] - left.get(i).mean()) / left.get(i).sd();
        surprise[i] += Double.isFinite(z) ? z * z : 0;
      }
    }
    double[][] taken = situation.spokenFor();
    return IntStream.range(0, runs.length)
        .boxed()
        .filter(i -> Points.inCube(runs[i]))
        .sorted(Comparator.comparingDouble(i -> -surprise[i]))
        .map(i -> new VoronoiCell(runs[i], runs))
        .filter(cell -> cell.hasRoom() && Arrays.stream(taken).noneMatch(cell::contains))
        .findFirst();
  }
}
