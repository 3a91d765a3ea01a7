package dev.sonde.model.emulator;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.sonde.model.gp.noise.NoiseShape;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What an output's emulator knows beside its processes, as plain data.
 *
 * @param bounds stated, or found as a floor or ceiling that runs sit on; predictions keep within
 *     them
 * @param censored whether a run on a bound says only that the process is beyond it
 * @param setAside the {@link DistinctRuns#key} of each point whose result is taken to be wrong
 * @param regimes null for one regime
 * @param noise null where the noise is the same everywhere
 */
public record OutputStructure(
    @JsonProperty("bounds") Bounds bounds,
    @JsonProperty("censored") boolean censored,
    @JsonProperty("setAside") List<Long> setAside,
    @JsonProperty("regimes") @Nullable Regimes regimes,
    @JsonProperty("noise") @Nullable NoiseShape noise) {

  public static final OutputStructure SMOOTH =
      new OutputStructure(Bounds.NONE, false, List.of(), null, null);

  /** The label of a point that is set aside. */
  public static final int SET_ASIDE = -1;

  /** The label of a point that has come since the regimes were found. */
  public static final int UNLABELLED = -2;

  /** Whether it is one process, with no floor or jump. */
  public boolean differentiable() {
    return regimes == null && !censored;
  }

  public OutputStructure withBounds(Bounds other, boolean asCensoring) {
    return new OutputStructure(other, asCensoring, setAside, regimes, noise);
  }

  public OutputStructure withSetAside(List<Long> keys) {
    return new OutputStructure(bounds, censored, keys, regimes, noise);
  }

  public OutputStructure withRegimes(@Nullable Regimes other) {
    return new OutputStructure(bounds, censored, setAside, other, noise);
  }

  public OutputStructure withNoise(@Nullable NoiseShape other) {
    return new OutputStructure(bounds, censored, setAside, regimes, other);
  }

  /** With these points in the regimes that the labels give, or set aside. */
  public OutputStructure relabelled(double[][] points, int[] labels) {
    return withSetAside(
            IntStream.range(0, labels.length)
                .filter(i -> labels[i] == SET_ASIDE)
                .mapToObj(i -> DistinctRuns.key(points[i]))
                .toList())
        .withRegimes(
            regimes == null
                ? null
                : Regimes.of(regimes.border(), points, labels, regimes.classifiers()));
  }

  /** As it is saved: null for {@link #SMOOTH}. */
  public @Nullable OutputStructure unlessSmooth() {
    return equals(SMOOTH) ? null : this;
  }

  public int regimeCount() {
    return regimes == null ? 1 : regimes.count();
  }

  /** Empty for one regime. */
  public Optional<Regimes.Border> border() {
    return Optional.ofNullable(regimes).map(Regimes::border);
  }

  /** The regime of each point, from 0; or {@link #SET_ASIDE} or {@link #UNLABELLED}. */
  public int[] labels(double[][] points) {
    Map<Long, Integer> known = new HashMap<>();
    for (int k = 0; regimes != null && k < regimes.count(); k++) {
      for (long key : regimes.points().get(k)) {
        known.put(key, k);
      }
    }
    setAside.forEach(key -> known.put(key, SET_ASIDE));
    return Arrays.stream(points)
        .mapToInt(
            point -> known.getOrDefault(DistinctRuns.key(point), regimes == null ? 0 : UNLABELLED))
        .toArray();
  }

  /** Of the points with this label, those whose values are taken as they are. */
  public int[] exact(DistinctRuns runs, int[] labels, int regime) {
    return IntStream.range(0, runs.size())
        .filter(i -> labels[i] == regime && !censors(runs.values()[i]))
        .toArray();
  }

  /** Whether the runs at one point say only that the process is beyond a bound. */
  boolean censors(double[] values) {
    return censored && Arrays.stream(values).allMatch(bounds::censors);
  }
}
