package dev.sonde.model.collapsed;

import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.MixtureMember;
import dev.sonde.model.emulator.MixtureMoments;
import dev.sonde.model.emulator.OutputScale;
import dev.sonde.model.gp.GaussianProcess;
import dev.sonde.model.gp.Projection;
import dev.sonde.model.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Chooses the {@link CollapsedGp} that stands for a mixture, by how the two agree at some probe
 * points.
 */
public final class MixtureReduction {
  private static final int MOST_PICKS = 4;

  /**
   * The means agree well enough when they differ by this share of the variance of a measurement.
   */
  private static final double TOLERANCE = 0.02;

  private final List<MixtureMember> members;

  /** By member and probe, in units of the noise. */
  private final double[][] means;

  private final double[][] variances;
  private final double[] mixtureMean;
  private final double[] mixtureVariance;

  private MixtureReduction(Emulator emulator, double[][] probes, double noise) {
    members = emulator.members();
    means = new double[members.size()][probes.length];
    variances = new double[members.size()][probes.length];
    mixtureMean = new double[probes.length];
    mixtureVariance = new double[probes.length];

    for (int m = 0; m < means.length; m++) {
      MixtureMember member = members.get(m);
      OutputScale scale = member.component().scale();
      Projection projection = member.process().project(probes);
      for (int i = 0; i < probes.length; i++) {
        double slope = scale.slope(projection.mean(i)) / noise;
        means[m][i] = scale.fromLatent(projection.mean(i)) / noise;
        variances[m][i] =
            slope
                * slope
                * member.processVariance()
                * (projection.marginals().runVariance(i) + GaussianProcess.RESOLUTION);
      }
    }
    MixtureMoments mixture = MixtureMoments.of(members);
    for (int i = 0; i < probes.length; i++) {
      double[] memberMeans = atProbe(means, i);
      mixtureMean[i] = mixture.mean(memberMeans);
      mixtureVariance[i] = mixture.variance(memberMeans, atProbe(variances, i));
    }
  }

  private static double[] atProbe(double[][] byMember, int probe) {
    return Arrays.stream(byMember).mapToDouble(row -> row[probe]).toArray();
  }

  public static CollapsedGp of(Emulator emulator, double[][] probes, double noise) {
    MixtureReduction reduction = new MixtureReduction(emulator, probes, noise);
    int lead =
        reduction.least(m -> reduction.shapeMisfit(m) + reduction.meanMisfit(reduction.means[m]));
    return new CollapsedGp(
        reduction.parts(lead), Math.exp(average(reduction.logRatios(lead))), noise);
  }

  /** Frank–Wolfe: each pick is the member that, mixed in at its best share, helps the most. */
  private List<CollapsedGp.Part> parts(int lead) {
    double[] weights = new double[members.size()];
    weights[lead] = 1;
    double[] mean = means[lead];
    for (int picks = 1; picks < MOST_PICKS && meanMisfit(mean) > TOLERANCE; picks++) {
      double[] before = mean;
      int pick = least(m -> meanMisfit(mixed(before, m)));
      weights = Vectors.times(1 - share(mean, pick), weights);
      weights[pick] += share(mean, pick);
      mean = mixed(mean, pick);
    }
    List<CollapsedGp.Part> parts = new ArrayList<>();
    for (int m = 0; m < weights.length; m++) {
      if (m == lead || weights[m] > 0) {
        parts.add(m == lead ? 0 : parts.size(), new CollapsedGp.Part(members.get(m), weights[m]));
      }
    }
    return parts;
  }

  private double[] mixed(double[] mean, int m) {
    return Vectors.plus(mean, share(mean, m), Vectors.minus(means[m], mean));
  }

  private double share(double[] mean, int m) {
    double along = 0;
    double length = 0;
    for (int i = 0; i < mean.length; i++) {
      double step = (means[m][i] - mean[i]) / (1 + mixtureVariance[i]);
      along += step * (mixtureMean[i] - mean[i]);
      length += step * (means[m][i] - mean[i]);
    }
    return along > 0 ? Math.min(1, along / length) : 0;
  }

  private double meanMisfit(double[] mean) {
    double[] squares = new double[mean.length];
    Arrays.setAll(squares, i -> Math.pow(mean[i] - mixtureMean[i], 2) / (1 + mixtureVariance[i]));
    return average(squares);
  }

  /** How far the member's variance is from a multiple of the mixture's. */
  private double shapeMisfit(int m) {
    double[] logs = logRatios(m);
    double centre = average(logs);
    return average(Arrays.stream(logs).map(log -> (log - centre) * (log - centre)).toArray());
  }

  private double[] logRatios(int m) {
    double[] logs = new double[mixtureVariance.length];
    Arrays.setAll(logs, i -> Math.log(mixtureVariance[i] / variances[m][i]));
    return logs;
  }

  /** Of the finite values; 0 for a constant output, which has none. */
  private static double average(double[] values) {
    return Arrays.stream(values).filter(Double::isFinite).average().orElse(0);
  }

  private int least(IntToDoubleFunction cost) {
    return IntStream.range(0, members.size())
        .boxed()
        .min(Comparator.comparingDouble(cost::applyAsDouble))
        .orElseThrow();
  }
}
