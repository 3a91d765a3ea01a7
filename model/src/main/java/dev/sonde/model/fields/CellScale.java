package dev.sonde.model.fields;

import dev.sonde.model.emulator.FitWarning;
import dev.sonde.model.emulator.OutputTransform;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The map from a field's values to those that are decomposed: z = T(y / magnitude) − centre. */
final class CellScale {
  final FieldSettings settings;
  final OutputTransform transform;
  final double magnitude;

  /** Of a cell that varies, the mean of T; of any other, its value, or NaN if it is masked. */
  private final double[] centres;

  private final BitSet varying = new BitSet();
  private final double least;
  private final double greatest;

  CellScale(FieldSettings settings, FieldRuns runs) {
    this.settings = settings;
    double[] lows = runs.values().get(0).clone();
    double[] highs = lows.clone();
    for (double[] field : runs.values()) {
      for (int cell = 0; cell < lows.length; cell++) { // NaN spreads.
        lows[cell] = Math.min(lows[cell], field[cell]);
        highs[cell] = Math.max(highs[cell], field[cell]);
      }
    }
    IntStream.range(0, lows.length).filter(cell -> lows[cell] < highs[cell]).forEach(varying::set);
    least = varying.stream().mapToDouble(cell -> lows[cell]).min().orElse(1);
    greatest = varying.stream().mapToDouble(cell -> highs[cell]).max().orElse(1);
    magnitude = Math.scalb(1.0, Math.getExponent(Math.max(-least, greatest)));
    OutputTransform wanted = settings.emulator().transform().orElse(OutputTransform.NONE);
    transform = wanted.admits(least) ? wanted : OutputTransform.NONE;
    double[] sums = new double[lows.length];
    for (double[] field : runs.values()) {
      for (int cell = 0; cell < sums.length; cell++) {
        sums[cell] += transform.forward(field[cell] / magnitude);
      }
    }
    centres = lows;
    varying.stream().forEach(cell -> centres[cell] = sums[cell] / runs.size());
  }

  int cells() {
    return centres.length;
  }

  double[] centres() {
    return centres.clone();
  }

  boolean varies(int cell) {
    return varying.get(cell);
  }

  boolean isMasked(int cell) {
    return Double.isNaN(centres[cell]);
  }

  /** 0 where the cell does not vary, or the value is one that the transform cannot take. */
  double toLatent(int cell, double value) {
    double z = transform.forward(value / magnitude) - centres[cell];
    return varying.get(cell) && Double.isFinite(z) ? z : 0;
  }

  /**
   * A measurement can fall below what the transform takes; it then counts as the least of the runs.
   */
  double nearestAdmitted(double value) {
    return transform.admits(value) ? value : least;
  }

  /** Half the span in z of value ± sd; 0 where the cell does not vary. */
  double latentSd(int cell, double value, double sd) {
    double centre = nearestAdmitted(value);
    double low =
        transform.admits(centre - sd)
            ? centre - sd
            : transform == OutputTransform.SQRT ? 0 : centre / 10;
    return varying.get(cell)
        ? (transform.forward((centre + sd) / magnitude) - transform.forward(low / magnitude)) / 2
        : 0;
  }

  /** A negative root counts as 0. */
  double fromLatent(int cell, double z) {
    return varying.get(cell) ? back(centres[cell] + z) : settings.bounds().clip(centres[cell]);
  }

  /** {@link #fromLatent} of each, in place. */
  void fromLatent(int cell, double[] values) {
    if (!varying.get(cell)) {
      Arrays.fill(values, fromLatent(cell, 0));
      return;
    }
    double centre = centres[cell];
    for (int i = 0; i < values.length; i++) {
      values[i] = back(centre + values[i]);
    }
  }

  private double back(double t) {
    double root = t > 0 ? t : 0;
    return settings
        .bounds()
        .clip(magnitude * (transform == OutputTransform.SQRT ? root * root : transform.back(t)));
  }

  /** Of a cell whose z has this mean and standard deviation. */
  double statistic(CellStatistic statistic, int cell, double z, double sd) {
    if (!varying.get(cell)) {
      return statistic == CellStatistic.SD && !isMasked(cell) ? 0 : fromLatent(cell, 0);
    }
    double t =
        transform == OutputTransform.SQRT ? Math.max(0, centres[cell] + z) : centres[cell] + z;
    return switch (statistic) {
      case MEAN -> settings.bounds().clip(magnitude * transform.mean(t, sd));
      // Popoviciu: nothing between the bounds spreads more than half of their span.
      case SD ->
          Math.min(
              (settings.bounds().upper() - settings.bounds().lower()) / 2,
              magnitude * Math.sqrt(transform.variance(t, sd)));
      case Q025 -> back(t - CellStatistic.Z975 * sd);
      case Q975 -> back(t + CellStatistic.Z975 * sd);
    };
  }

  List<FitWarning> warnings(Optional<OutputTransform> asked) {
    List<FitWarning> warnings = new ArrayList<>();
    if (asked.filter(wanted -> wanted != transform).isPresent()) {
      warnings.add(new FitWarning.FieldTransformRefused());
    }
    if (!varying.isEmpty()
        && (least < settings.bounds().lower() || greatest > settings.bounds().upper())) {
      warnings.add(new FitWarning.BeyondBounds(least, greatest));
    }
    return warnings;
  }
}
