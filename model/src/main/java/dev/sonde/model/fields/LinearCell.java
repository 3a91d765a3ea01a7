package dev.sonde.model.fields;

import dev.sonde.model.emulator.OutputTransform;
import dev.sonde.model.linalg.Vectors;
import java.util.Optional;

/**
 * One cell of a field as a linear function of the modes' coefficients, about some value of it. It
 * is exact for a field with no transform.
 *
 * @param offset the cell's value where every coefficient is 0
 * @param dropped the standard deviation of what the modes leave out
 */
public record LinearCell(double offset, double[] loadings, double dropped) {
  /** Empty for a masked cell. The slope of a transform is taken over {@code value ± step}. */
  public static Optional<LinearCell> of(FieldEmulator field, int cell, double value, double step) {
    PodBasis basis = field.basis();
    CellScale scale = basis.scale;
    if (scale.isMasked(cell)) {
      return Optional.empty();
    }
    if (!scale.varies(cell)) {
      return Optional.of(new LinearCell(scale.fromLatent(cell, 0), new double[basis.size()], 0));
    }
    double near = scale.nearestAdmitted(value);
    double slope =
        scale.transform == OutputTransform.NONE
            ? scale.magnitude
            : step / scale.latentSd(cell, near, step);
    return Optional.of(
        new LinearCell(
            near - slope * scale.toLatent(cell, near),
            Vectors.times(slope, basis.loadings(cell)),
            slope * field.dropped(cell)));
  }
}
