package dev.sonde.simulators.command;

import dev.sonde.simulators.dakota.Variable;
import dev.sonde.simulators.pest.FixedWidth;
import dev.sonde.simulators.pest.PestTemplate;
import dev.sonde.simulators.text.Numbers;

/**
 * An input or a constant, as Dakota's and PEST's files have it.
 *
 * @param label its name in those files
 * @param whole it is written with no decimal point
 */
public record Parameter(String name, String label, boolean whole, double lower, double upper) {
  static Parameter unbounded(String name) {
    return new Parameter(name, name, false, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  /** Refuses a value for which the space is too narrow. */
  String spell(double value, PestTemplate.Space space) {
    return (whole
            ? FixedWidth.whole(value, space.width())
            : FixedWidth.real(value, space.width(), lower, upper))
        .orElseThrow(
            () ->
                space.bad(
                    "%s = %s does not fit in %d characters; move its markers apart."
                        .formatted(name, Numbers.format(value), space.width())));
  }

  Variable variable(double value) {
    return whole ? Variable.integer(label, Math.round(value)) : Variable.continuous(label, value);
  }
}
