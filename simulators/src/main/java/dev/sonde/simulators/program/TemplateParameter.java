package dev.sonde.simulators.program;

import dev.sonde.simulators.dakota.DakotaVariable;
import dev.sonde.simulators.pest.FixedWidthNumber;
import dev.sonde.simulators.pest.PestTemplate;
import dev.sonde.simulators.text.NumberText;

/**
 * An input or a constant, as Dakota's and PEST's files have it.
 *
 * @param label its name in those files
 * @param whole it is written with no decimal point
 */
public record TemplateParameter(
    String name, String label, boolean whole, double lower, double upper) {
  static TemplateParameter unbounded(String name) {
    return new TemplateParameter(
        name, name, false, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  /** Refuses a value for which the space is too narrow. */
  public String spell(double value, PestTemplate.Space space) {
    return (whole
            ? FixedWidthNumber.whole(value, space.width())
            : FixedWidthNumber.real(value, space.width(), lower, upper))
        .orElseThrow(
            () ->
                space.bad(
                    "%s = %s does not fit in %d characters; move its markers apart."
                        .formatted(name, NumberText.format(value), space.width())));
  }

  public DakotaVariable variable(double value) {
    return whole
        ? DakotaVariable.integer(label, Math.round(value))
        : DakotaVariable.continuous(label, value);
  }
}
