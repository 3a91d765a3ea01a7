package dev.sonde.model.acquisition;

import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.linalg.RowOps;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/** The outputs that a proposal weighs: those that hold the most error. */
record ServedOutputs(List<PendingCovariance> all) {
  private static final int MOST_OUTPUTS = 4;

  /** Members for all of those together; each costs as much as a plain kriging criterion. */
  private static final int MOST_MEMBERS = 8;

  private static final int PROBES = 32;

  static ServedOutputs of(AcquisitionContext context, UniformRandomProvider rng) {
    List<Emulator> emulators = context.snapshot().emulators();
    List<Emulator> varying =
        emulators.stream().filter(emulator -> !emulator.data().isConstant()).toList();
    double offset = rng.nextDouble();
    List<Emulator> weighed =
        varying.isEmpty()
            ? emulators.subList(0, 1)
            : worst(varying, Points.sobol(PROBES, context.space().dimension(), rng), offset);
    double[][] pendingPoints = context.pendingPoints();

    return new ServedOutputs(
        weighed.stream()
            .map(
                emulator ->
                    PendingCovariance.of(emulator, MOST_MEMBERS / weighed.size(), offset)
                        .after(pendingPoints))
            .toList());
  }

  private static List<Emulator> worst(List<Emulator> emulators, double[][] probes, double offset) {
    double[] errors =
        emulators.stream()
            .mapToDouble(
                emulator ->
                    Arrays.stream(PendingCovariance.of(emulator, 2, offset).at(probes).variances())
                        .sum())
            .toArray();
    double floor = 0.01 * Arrays.stream(errors).max().orElseThrow();
    return IntStream.range(0, errors.length)
        .boxed()
        .filter(i -> errors[i] >= floor)
        .sorted(Comparator.comparingDouble(i -> -errors[i]))
        .limit(MOST_OUTPUTS)
        .map(emulators::get)
        .toList();
  }

  /** The summed squared error at each point. */
  double[] errors(double[][] points) {
    double[] sum = new double[points.length];
    all.forEach(
        covariance -> RowOps.addScaled(sum, 1, covariance.at(points).variances(), sum.length));
    return sum;
  }

  List<OneStepLookahead> lookaheads(double[][] sites) {
    return all.stream().map(covariance -> new OneStepLookahead(covariance, sites)).toList();
  }
}
