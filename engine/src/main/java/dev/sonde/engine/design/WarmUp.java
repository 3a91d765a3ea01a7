package dev.sonde.engine.design;

import dev.sonde.model.acquisition.AcquisitionContext;
import dev.sonde.model.acquisition.Imse;
import dev.sonde.model.acquisition.Proposal;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.emulator.EmulatorFit;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.space.Input;
import dev.sonde.model.space.InputSpace;
import dev.sonde.model.space.Points;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Proposes runs for a made-up study. That loads the native libraries and the classes, which takes a
 * second or two, while the opening design runs and no slot waits.
 */
public final class WarmUp {
  private static final int RUNS = 12;

  private WarmUp() {}

  public static void run() {
    InputSpace space = new InputSpace(List.of(Input.uniform("a", 0, 1), Input.uniform("b", 0, 1)));
    double[][] points = Points.sobol(RUNS, space.dimension(), new Seed(0).rng());
    RunResults results =
        new RunResults(
            IntStream.range(0, RUNS)
                .mapToObj(
                    i ->
                        new RunResults.Result(
                            i + 1, points[i], new double[] {points[i][0] * points[i][1]}))
                .toList());
    Snapshot snapshot =
        new Snapshot(
            results,
            List.of(EmulatorFit.provisional(results.output(0).orElseThrow())),
            Optional.empty(),
            0);
    Proposal.batch(
        new Imse(),
        new AcquisitionContext(space, snapshot, new double[][] {{0.5, 0.5}}, new double[0][]),
        2,
        new Seed(0));
  }
}
