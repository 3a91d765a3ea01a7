package dev.sonde.simulators.arrays;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * Turns stored numbers into what they stand for, by sections 2.5.1 and 8.1 of the CF conventions.
 */
final class CfDecoding {
  /** What NetCDF leaves where nothing was written. */
  static final double DEFAULT_FILL = 9.9692099683868690e36;

  private CfDecoding() {}

  /** In place. A fill value, a missing value or one outside the valid range becomes NaN. */
  static double[] decode(StoredVariable variable, double[] values) {
    double[] fills = variable.numbers("_FillValue");
    double[] holes =
        DoubleStream.concat(
                Arrays.stream(fills.length > 0 ? fills : defaultFill(variable)),
                Arrays.stream(variable.numbers("missing_value")))
            .map(value -> stored(variable, value))
            .toArray();
    double[] range = variable.numbers("valid_range");
    double least =
        stored(variable, range.length == 2 ? range[0] : first(variable, "valid_min", Double.NaN));
    double greatest =
        stored(variable, range.length == 2 ? range[1] : first(variable, "valid_max", Double.NaN));
    double scale = first(variable, "scale_factor", 1);
    double offset = first(variable, "add_offset", 0);
    double wrap = wrap(variable);
    for (int i = 0; i < values.length; i++) {
      double value = values[i] < 0 ? values[i] + wrap : values[i];
      boolean hole = value < least || value > greatest;
      for (double mark : holes) {
        hole |= value == mark;
      }
      values[i] = hole ? Double.NaN : value * scale + offset;
    }
    return values;
  }

  /** An attribute may have more digits than its variable, or a sign that the variable lacks. */
  private static double stored(StoredVariable variable, double value) {
    return variable.kind() == StoredVariable.Kind.FLOAT && variable.bits() == 32
        ? (double) (float) value
        : value < 0 ? value + wrap(variable) : value;
  }

  /** The classic format has no unsigned type, and marks those with an attribute. */
  private static double wrap(StoredVariable variable) {
    return variable.kind() == StoredVariable.Kind.SIGNED
            && variable.text("_Unsigned").equalsIgnoreCase("true")
        ? Math.scalb(1.0, variable.bits())
        : 0;
  }

  /** Every value of a byte may be meant. */
  private static double[] defaultFill(StoredVariable variable) {
    double range = Math.scalb(1.0, variable.bits());
    return variable.bits() == 8
        ? new double[0]
        : new double[] {
          switch (variable.kind()) {
            case SIGNED -> 1 - range / 2;
            case UNSIGNED -> range - 1;
            default -> DEFAULT_FILL;
          }
        };
  }

  private static double first(StoredVariable variable, String attribute, double otherwise) {
    return Arrays.stream(variable.numbers(attribute)).findFirst().orElse(otherwise);
  }
}
