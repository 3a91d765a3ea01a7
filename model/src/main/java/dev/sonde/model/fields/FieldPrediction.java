package dev.sonde.model.fields;

import java.util.Arrays;

/** What a run at one point may give: the mean and variance of each mode's coefficient. */
public final class FieldPrediction {
  private final FieldEmulator emulator;
  private final double[] means;
  private final double[] variances;

  FieldPrediction(FieldEmulator emulator, double[] means, double[] variances) {
    this.emulator = emulator;
    this.means = means;
    this.variances = variances;
  }

  /** On the field's own scale; NaN in a masked cell. */
  public double[] map(CellStatistic statistic) {
    double[] map = new double[emulator.basis().cells()];
    Arrays.setAll(map, cell -> at(statistic, cell, 0));
    return map;
  }

  public double at(CellStatistic statistic, int cell) {
    return at(statistic, cell, 0);
  }

  /** With the transformed value moved by {@code offset}. */
  double at(CellStatistic statistic, int cell, double offset) {
    PodBasis basis = emulator.basis();
    double variance = basis.variance(cell, variances) + Math.pow(emulator.dropped(cell), 2);
    return basis.scale.statistic(
        statistic, cell, basis.latent(cell, means) + offset, Math.sqrt(variance));
  }
}
