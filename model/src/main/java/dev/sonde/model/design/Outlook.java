package dev.sonde.model.design;

import dev.sonde.model.emulation.Emulator;
import dev.sonde.model.emulation.Member;
import dev.sonde.model.emulation.OutputScale;
import dev.sonde.model.emulation.Transform;
import dev.sonde.model.kriging.Kriging;
import dev.sonde.model.kriging.Projection;
import dev.sonde.model.space.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * One process as it will stand once the runs in flight are in; its variance needs no results.
 *
 * @param slope from a latent mean to dy/dz there, in standard deviations of the output
 * @param weight the member's weight times its process variance
 */
record Outlook(Kriging kriging, DoubleUnaryOperator slope, double weight) {
  /** The processes that a proposal weighs: those that hold the most error. */
  private static final int MOST = 6;

  private static final int PROBES = 32;

  /** Over all outputs and members. Errors count as shares of each output's own variance. */
  static List<Outlook> of(Situation situation, UniformRandomProvider rng) {
    List<Outlook> all = new ArrayList<>();
    for (Emulator emulator : situation.snapshot().emulators()) {
      OutputScale plain = OutputScale.of(Transform.NONE, emulator.data().values());
      for (Member member : emulator.members()) {
        OutputScale scale = member.component().scale();
        all.add(
            new Outlook(
                member.kriging(),
                z -> scale.slope(z) / plain.magnitude() / plain.spread(),
                member.component().weight() * member.processVariance()));
      }
    }
    if (all.stream().noneMatch(outlook -> outlook.weight > 0)) { // No output has varied yet.
      all = List.of(new Outlook(all.get(0).kriging, z -> 1, 1));
    }
    double[][] probes = Points.sobol(PROBES, situation.space().dimension(), rng);
    double[][] spokenFor = situation.spokenFor();
    return largest(all, probes).stream().map(outlook -> outlook.after(spokenFor)).toList();
  }

  private static List<Outlook> largest(List<Outlook> all, double[][] probes) {
    double[] errors =
        all.stream().mapToDouble(outlook -> Arrays.stream(outlook.errors(probes)).sum()).toArray();
    double floor = 0.01 * Arrays.stream(errors).max().orElseThrow();
    return IntStream.range(0, errors.length)
        .boxed()
        .filter(i -> errors[i] >= floor)
        .sorted(Comparator.comparingDouble(i -> -errors[i]))
        .limit(MOST)
        .map(all::get)
        .toList();
  }

  /** The summed squared error at each point. */
  static double[] errors(List<Outlook> outlooks, double[][] points) {
    double[] sum = new double[points.length];
    for (Outlook outlook : outlooks) {
      double[] errors = outlook.errors(points);
      Arrays.setAll(sum, i -> sum[i] + errors[i]);
    }
    return sum;
  }

  /** What a unit of kriging variance at each site is worth. */
  double[] stakes(Projection sites) {
    double[] stakes = new double[sites.size()];
    Arrays.setAll(stakes, i -> weight * Math.pow(slope.applyAsDouble(sites.mean(i)), 2));
    return stakes;
  }

  private double[] errors(double[][] points) {
    Projection sites = kriging.project(points);
    double[] errors = stakes(sites);
    Arrays.setAll(errors, i -> errors[i] * sites.variance(i));
    return errors;
  }

  /** Each run is believed to return its prediction, which leaves the mean as it is. */
  private Outlook after(double[][] points) {
    if (points.length == 0) {
      return this;
    }
    Projection believed = kriging.project(points);
    Kriging conditioned = kriging;
    for (int i = 0; i < points.length; i++) {
      conditioned = conditioned.condition(points[i], believed.mean(i));
    }
    return new Outlook(conditioned, slope, weight);
  }
}
