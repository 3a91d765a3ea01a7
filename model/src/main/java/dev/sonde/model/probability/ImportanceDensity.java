package dev.sonde.model.probability;

import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.linalg.RowOps;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.mcmc.SubsetSimulation;
import dev.sonde.model.space.KMeans;
import dev.sonde.model.space.NormalScores;
import dev.sonde.model.space.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A mixture of normal laws to draw the inputs' independent scores from, in place of their own law.
 * Its members sit on clusters of the points that subset simulation reached, and on the design
 * points near those. The law itself and a wide version of it keep every weight bounded.
 */
public final class ImportanceDensity {
  /** The event is sought as the emulators' means have it, and within this many of their sds. */
  private static final double DOUBT = 2.5;

  /** Subset simulation stops here, where the ranges that laws imply end. */
  static final double LEAST_PROBABILITY = 1e-12;

  private static final int CLUSTERS = 6;
  private static final double OWN_SHARE = 0.03;
  private static final double WIDE_SHARE = 0.12;

  private record Member(double[] centre, double sd, double weight) {}

  /** {@code weights} turn a sum over the sample into a probability. */
  record Sample(double[][] scores, double[][] points, double[] weights) {}

  private final NormalScores law;
  private final List<Member> members;

  private ImportanceDensity(NormalScores law, List<Member> found) {
    this.law = law;
    int dimension = law.dimension();
    double total = found.stream().mapToDouble(Member::weight).sum();
    double radius =
        found.stream().mapToDouble(own -> Math.sqrt(Vectors.square(own.centre))).min().orElse(5);
    members = new ArrayList<>();
    members.add(new Member(new double[dimension], 1, OWN_SHARE));
    members.add(
        new Member(
            new double[dimension],
            Math.sqrt(1 + radius * radius / dimension),
            found.isEmpty() ? 1 - OWN_SHARE : WIDE_SHARE));
    found.forEach(
        own ->
            members.add(
                new Member(own.centre, own.sd, (1 - OWN_SHARE - WIDE_SHARE) * own.weight / total)));
  }

  /** {@code size} is that of each subset simulation. */
  public static ImportanceDensity of(
      NormalScores law, OutputEvent event, int size, Seed seed, Parallel parallel) {
    List<LimitState> states = event.limitStates();
    List<Member> found = new ArrayList<>();
    for (double doubt : new double[] {0, DOUBT}) {
      List<Member> own =
          parallel
              .map(
                  states.size(),
                  s -> {
                    UniformRandomProvider rng = seed.branch(s).branch(found.size()).rng();
                    SubsetSimulation subsets =
                        subsets(law, states.get(s), doubt, 0, LEAST_PROBABILITY, size, rng);
                    return around(
                        subsets.inside().points(),
                        // A rarer way gets more than its share, lest its volume be misjudged.
                        Math.sqrt(subsets.volume()),
                        new DesignPointSearch(law, states.get(s), doubt),
                        rng);
                  })
              .stream()
              .flatMap(List::stream)
              .toList();
      double total = own.stream().mapToDouble(Member::weight).sum();
      own.forEach(member -> found.add(new Member(member.centre, member.sd, member.weight / total)));
    }
    return new ImportanceDensity(law, found);
  }

  static SubsetSimulation subsets(
      NormalScores law,
      LimitState state,
      double doubt,
      double cutoff,
      double leastVolume,
      int size,
      UniformRandomProvider rng) {
    return SubsetSimulation.ofNormalScores(
        (limit, scores) -> state.at(law.points(scores), doubt),
        law.dimension(),
        cutoff,
        leastVolume,
        size,
        rng);
  }

  private static List<Member> around(
      double[][] points, double weight, DesignPointSearch search, UniformRandomProvider rng) {
    List<Member> members = new ArrayList<>();
    for (int[] cluster :
        points.length == 0
            ? List.<int[]>of()
            : KMeans.of(points, Math.min(CLUSTERS, points.length), rng)) {
      if (cluster.length > 0) {
        double[][] own = Points.pick(points, cluster);
        double share = weight * cluster.length / points.length;

        members.add(new Member(KMeans.centre(own), 1, share));
        members.add(new Member(search.roughlyFrom(NormalScores.likeliest(own)), 1, share));
      }
    }
    return members;
  }

  /**
   * A Sobol sequence for each member. The weights are of the whole mixture as it was drawn, times
   * the factors.
   */
  Sample draw(int size, Function<double[][], double[]> factors, UniformRandomProvider rng) {
    int[] counts = members.stream().mapToInt(own -> (int) Math.ceil(size * own.weight)).toArray();
    List<double[]> drawn = new ArrayList<>();
    for (int m = 0; m < counts.length; m++) {
      Member member = members.get(m);
      for (double[] uniform : Points.sobol(counts[m], member.centre.length, rng)) {
        drawn.add(
            Vectors.plus(
                member.centre, member.sd, Arrays.stream(uniform).map(NormalScores::of).toArray()));
      }
    }
    double[] logs = new double[counts.length];
    Arrays.setAll(
        logs,
        m -> Math.log(counts[m]) - members.get(m).centre.length * Math.log(members.get(m).sd));
    double[][] scores = drawn.toArray(double[][]::new);
    double[][] points = law.points(scores);
    double[] weights = drawn.stream().mapToDouble(own -> 1 / relativeDensity(own, logs)).toArray();
    RowOps.multiply(weights, factors.apply(points), weights.length);
    return new Sample(scores, points, weights);
  }

  private double relativeDensity(double[] scores, double[] logs) {
    double own = Vectors.square(scores) / 2;
    double sum = 0;
    for (int m = 0; m < logs.length; m++) {
      Member member = members.get(m);
      sum +=
          Math.exp(
              logs[m]
                  + own
                  - Points.squaredDistance(scores, member.centre) / (2 * member.sd * member.sd));
    }
    return sum;
  }
}
