package dev.sonde.goals.reliability.answer;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.linalg.Ranking;
import dev.sonde.model.linalg.RowOps;
import dev.sonde.model.linalg.Vectors;
import dev.sonde.model.mcmc.ImportanceWeights;
import dev.sonde.model.probability.DesignPointSearch;
import dev.sonde.model.probability.EventChances;
import dev.sonde.model.probability.EventSample;
import dev.sonde.model.probability.LimitState;
import dev.sonde.model.probability.OutputEvent;
import dev.sonde.model.probability.RareEventSampling;
import dev.sonde.model.space.KMeans;
import dev.sonde.model.space.NormalScores;
import dev.sonde.model.space.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Splits a sample's failures into regions, each about its most likely point. */
public final class FailureRegions {
  private static final int STARTS = 12;
  private static final int STARTING_POINTS = 600;

  /** Design points nearer than this, in normal scores, are one. */
  private static final double SAME = 0.5;

  /** A margin within this share of its output's spread counts as on the limit. */
  private static final double ON_THE_LIMIT = 1e-2;

  private static final double LEAST_SHARE = 1e-3;

  /** A share of a point's distance from the medians. */
  private static final double JUST_BEYOND = 0.01;

  /** A fainter chance where the inputs mostly lie is doubt, and no region. */
  private static final double LIKELY = 0.1;

  /**
   * One way to fail.
   *
   * @param point its most likely one
   * @param beta that point's distance from the medians, in independent normal scores
   * @param values the emulators' means there, by the problem's outputs
   */
  public record Region(
      @JsonProperty("point") double[] point,
      @JsonProperty("share") double share,
      @JsonProperty("beta") double beta,
      @JsonProperty("values") double[] values) {}

  private final NormalScores law;
  private final OutputEvent event;
  private final double[][] scores;

  /** By point, its part in the probability. */
  private final double[] parts;

  FailureRegions(NormalScores law, RareEventSampling sampling) {
    this.law = law;
    EventSample sample = sampling.sample();
    event = sample.chances().event();

    int[] likely =
        IntStream.range(0, sample.points().length)
            .filter(i -> sample.chances().at(i) > LIKELY)
            .toArray();
    scores = Points.pick(sampling.scores(), likely);
    parts =
        Arrays.stream(likely)
            .mapToDouble(i -> sample.weights()[i] * sample.chances().at(i))
            .toArray();
  }

  /** The likeliest first. */
  List<Region> regions(Seed seed, Parallel parallel) {
    List<double[]> modes = new ArrayList<>();
    for (double[] mode : designPoints(seed, parallel)) {
      // Two points with failure between them are on one border.
      if (Points.gap(mode, modes.toArray(double[][]::new)) > SAME
          && modes.stream()
              .noneMatch(
                  known -> failsJustBeyond(Vectors.times(0.5, Vectors.plus(known, 1, mode))))) {
        modes.add(mode);
      }
    }
    double total = Arrays.stream(parts).sum();
    double[] shares = new double[modes.size()];
    for (int i = 0; i < scores.length && !modes.isEmpty(); i++) {
      double[] own = scores[i];
      // The region whose tangent plane the point is farthest beyond.
      double[] shortfalls =
          modes.stream()
              .mapToDouble(
                  mode ->
                      (Vectors.square(mode) - Vectors.dot(own, mode))
                          / Math.max(SAME, length(mode)))
              .toArray();
      shares[Ranking.ascending(shortfalls)[0]] += parts[i] / total;
    }
    return Arrays.stream(Ranking.ascending(Vectors.times(-1, shares)))
        .filter(m -> shares[m] >= LEAST_SHARE)
        .mapToObj(m -> region(modes.get(m), shares[m]))
        .toList();
  }

  /** The nearest to the medians first. One that lies inside another limit's failure is none. */
  private List<double[]> designPoints(Seed seed, Parallel parallel) {
    if (scores.length == 0) {
      return List.of();
    }
    double total = Arrays.stream(parts).sum();
    double[][] failing =
        Points.thinned(
            new ImportanceWeights(Vectors.times(1 / total, parts), 0)
                .resample(List.of(scores), seed.rng())
                .toArray(double[][]::new),
            STARTING_POINTS);
    List<LimitState> states = event.limitStates();
    return parallel.map(states.size(), s -> climbs(states.get(s), failing, seed.branch(s))).stream()
        .flatMap(List::stream)
        .filter(
            mode -> {
              double[][] point = {law.point(mode)};
              return length(mode) < SAME
                  || states.stream().allMatch(state -> state.at(point, 0)[0] > -ON_THE_LIMIT)
                  || states.size() == 1;
            })
        .sorted(Comparator.comparingDouble(FailureRegions::length))
        .toList();
  }

  private List<double[]> climbs(LimitState state, double[][] failing, Seed seed) {
    double[] margins = state.at(law.points(failing), 0);
    double[][] own =
        Points.pick(
            failing, IntStream.range(0, margins.length).filter(i -> margins[i] <= 0).toArray());
    if (own.length == 0) {
      return List.of();
    }
    DesignPointSearch search = new DesignPointSearch(law, state, 0);
    return KMeans.of(own, Math.min(STARTS, own.length), seed.rng()).stream()
        .filter(cluster -> cluster.length > 0)
        .map(cluster -> Points.pick(own, cluster))
        .map(
            cluster -> {
              double[] start = NormalScores.likeliest(cluster);
              double[] mode = search.from(start);
              // At a jump or a floor the margin has no slope to hold the climb back.
              return failsJustBeyond(mode) ? mode : start;
            })
        .toList();
  }

  private boolean failsJustBeyond(double[] scores) {
    double[][] point = {law.point(Vectors.times(1 + JUST_BEYOND, scores))};
    return EventChances.at(event, point, Parallel.SERIAL).at(0) > LIKELY;
  }

  private Region region(double[] mode, double share) {
    double[][] point = {law.point(mode)};
    return new Region(
        point[0],
        share,
        length(mode),
        event.intervals().stream()
            .mapToDouble(interval -> interval.emulator().predict(point).get(0).mean())
            .toArray());
  }

  private static double length(double[] scores) {
    return Math.sqrt(Vectors.square(scores));
  }

  /**
   * By input, its share of how far the failures' mean square score is from the law's own, which is
   * 1. For a plane that is FORM's importance factor α², and it also holds for several regions.
   */
  double[] drivers() {
    double total = Arrays.stream(parts).sum();
    double[] squares = new double[law.dimension()];
    for (int i = 0; i < scores.length; i++) {
      double[] own = law.correlate(scores[i]);
      RowOps.multiply(own, own, own.length);
      RowOps.addScaled(squares, parts[i] / total, own, own.length);
    }
    double[] excesses = new double[squares.length];
    Arrays.stream(law.space().varied()).forEach(k -> excesses[k] = Math.abs(squares[k] - 1));
    return scores.length == 0
        ? new double[0]
        : Vectors.times(1 / Arrays.stream(excesses).sum(), excesses);
  }
}
