package dev.sonde.model.emulator;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.linalg.RowOps;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.space.Points;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Finds the members of a mixture that {@link Emulator#pruned} can do without, since each costs a
 * prediction as much again. The fewest are kept whose weighted mean and variance match the
 * mixture's at some probe points.
 */
public final class MixturePruning {
  /** A member's weight in the pruned mixture, and the factor on its variance there. */
  public record Kept(
      @JsonProperty("weight") double weight, @JsonProperty("widening") double widening) {}

  private static final int PROBES = 256;

  /** The mean may move by this share of the variance, which adds half as much to the RMSE. */
  private static final double MEAN_TOLERANCE = 0.02;

  /**
   * For the variance of the logarithm of the two variances' ratio: the sds then differ by a tenth.
   */
  private static final double SHAPE_TOLERANCE = 0.04;

  private static final int SWEEPS = 8;

  /** By member and probe, in the mixture's sds: the mean less the mixture's, and the variance. */
  private final double[][] deviations;

  private final double[][] variances;

  /** By probe, the share of the variance that is not the emulator's. */
  private final double[] others;

  private MixturePruning(double[][] deviations, double[][] variances, double[] others) {
    this.others = others;
    this.deviations = deviations;
    this.variances = variances;
  }

  /** The same emulator, with the members to keep marked. With several regimes it marks none. */
  public static Emulator of(Emulator emulator, Parallel parallel) {
    return of(emulator, 0, parallel);
  }

  /**
   * The same for a use in which an error with this sd is added to the emulator's, so that less
   * matters.
   */
  public static Emulator of(Emulator emulator, double otherError, Parallel parallel) {
    List<MixtureMember> members = emulator.members();
    if (members.size() < 2 || emulator.regimes().size() > 1) {
      return emulator;
    }
    double[][] probes = probes(emulator, new Seed(0).rng());
    double magnitude = members.get(0).component().scale().magnitude();
    double other = Math.pow(otherError / magnitude, 2);
    List<MemberPrediction[]> predictions =
        parallel.map(
            members.size(),
            m ->
                RegimeMixture.predictions(
                    members.get(m), members.get(m).process().marginals(probes), magnitude));
    MixtureMoments mixture = MixtureMoments.of(members);
    double[][] deviations = new double[members.size()][PROBES];
    double[][] variances = new double[members.size()][PROBES];
    double[] others = new double[PROBES];
    for (int i = 0; i < PROBES; i++) {
      int probe = i;
      double[] means = predictions.stream().mapToDouble(own -> own[probe].mean()).toArray();
      double[] own = predictions.stream().mapToDouble(member -> member[probe].variance()).toArray();
      double variance = mixture.variance(means, own) + other;
      others[i] = other / variance;
      for (int m = 0; m < means.length; m++) {
        deviations[m][i] = (means[m] - mixture.mean(means)) / Math.sqrt(variance);
        variances[m][i] = own[m] / variance;
      }
    }
    return new MixturePruning(deviations, variances, others)
        .pruned(members)
        .map(emulator::withMembers)
        .orElse(emulator);
  }

  /**
   * Half are all over the box, and half between a run and another, since the runs may crowd where
   * the answer is.
   */
  private static double[][] probes(Emulator emulator, UniformRandomProvider rng) {
    double[][] runs =
        Points.pick(emulator.distinct().points(), Points.scrambled(emulator.distinct().points()));
    double[][] probes = Points.sobol(PROBES, runs[0].length, rng);
    for (int i = 0; i < PROBES / 2; i++) {
      double[] run = runs[rng.nextInt(runs.length)];
      probes[i] =
          Vectors.plus(
              run, 0.5 * rng.nextDouble(), Vectors.minus(runs[rng.nextInt(runs.length)], run));
    }
    return emulator.fidelity().map(levels -> levels.at(levels.top(), probes)).orElse(probes);
  }

  /** Empty if they are all needed. */
  private Optional<List<MixtureMember>> pruned(List<MixtureMember> members) {
    double[] weights = new double[members.size()];
    for (int count = 1; count < members.size(); count++) {
      double[] before = weights;
      weights =
          IntStream.range(0, members.size())
              .filter(m -> before[m] == 0)
              .mapToObj(m -> joinedBy(before, m))
              .min(
                  Comparator.comparingDouble(
                      own -> meanMisfit(own) / MEAN_TOLERANCE + shapeMisfit(own) / SHAPE_TOLERANCE))
              .orElseThrow();
      if (meanMisfit(weights) < MEAN_TOLERANCE && shapeMisfit(weights) < SHAPE_TOLERANCE) {
        double[] kept = weights;
        double widening = widening(kept);
        return Optional.of(
            IntStream.range(0, kept.length)
                .mapToObj(
                    m ->
                        members
                            .get(m)
                            .with(
                                members
                                    .get(m)
                                    .component()
                                    .keptAs(Optional.of(new Kept(kept[m], widening)))))
                .toList());
      }
    }
    return Optional.empty();
  }

  /**
   * The weights that best match the mean, with one more member. Weight moves between two members at
   * a time.
   */
  private double[] joinedBy(double[] before, int member) {
    double[] weights = before.clone();
    int[] kept =
        IntStream.range(0, weights.length).filter(m -> m == member || weights[m] > 0).toArray();
    Arrays.setAll(
        weights, m -> m == member ? 1.0 / kept.length : before[m] * (1 - 1.0 / kept.length));
    double[] miss = Vectors.plusRows(new double[PROBES], deviations, weights);
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      for (int j = 1; j < kept.length; j++) {
        int to = kept[j];
        int from = kept[(j + sweep % (kept.length - 1) + 1) % kept.length];
        double[] step = Vectors.minus(deviations[to], deviations[from]);
        // No member loses most of its weight in one move, since it is kept for its variance too.
        double best =
            -Vectors.dot(miss, step) / (Vectors.square(step) + MEAN_TOLERANCE * PROBES / 10);
        double moved = Math.max(-weights[to] / 2, Math.min(weights[from] / 2, best));
        weights[to] += moved;
        weights[from] -= moved;
        RowOps.addScaled(miss, moved, step, PROBES);
      }
    }
    return weights;
  }

  private double meanMisfit(double[] weights) {
    return Vectors.square(Vectors.plusRows(new double[PROBES], deviations, weights)) / PROBES;
  }

  private double shapeMisfit(double[] weights) {
    return Vectors.square(logRatios(weights, widening(weights))) / PROBES;
  }

  /** The factor on the members' variances that makes up for the disagreement that is lost. */
  private double widening(double[] weights) {
    double factor = 1;
    for (int round = 0; round < 3; round++) {
      factor *=
          Arrays.stream(logRatios(weights, factor))
              .map(log -> Math.exp(-log))
              .average()
              .orElseThrow();
    }
    return factor;
  }

  private double[] logRatios(double[] weights, double widening) {
    double[] mean = Vectors.plusRows(new double[PROBES], deviations, weights);
    double[] logs =
        Vectors.times(widening, Vectors.plusRows(new double[PROBES], variances, weights));
    for (int m = 0; m < weights.length; m++) {
      for (int i = 0; weights[m] > 0 && i < PROBES; i++) {
        logs[i] += weights[m] * (deviations[m][i] - mean[i]) * (deviations[m][i] - mean[i]);
      }
    }
    Arrays.setAll(logs, i -> Math.log(logs[i] + others[i]));
    return logs;
  }
}
