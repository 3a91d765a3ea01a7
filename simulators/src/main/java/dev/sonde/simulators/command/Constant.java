package dev.sonde.simulators.command;

import dev.sonde.simulators.dakota.Variable;
import dev.sonde.simulators.pest.PestTemplate;
import dev.sonde.simulators.text.Numbers;
import java.util.OptionalDouble;

/** A Dakota variable or PEST parameter that the study does not vary, with its value as typed. */
public record Constant(String name, String text) {
  /** Numbers that are equal give the same. */
  public String description() {
    return name + " = " + (number().isPresent() ? Numbers.format(number().getAsDouble()) : text);
  }

  Variable variable() {
    return number().isPresent()
        ? parameter().variable(number().getAsDouble())
        : Variable.string(name, text);
  }

  String spell(PestTemplate.Space space) {
    if (number().isEmpty()) {
      throw space.bad(
          "the constant %s is not a number; write it into the template.".formatted(name));
    }
    // Even if it is whole: to PEST every parameter is real.
    return Parameter.unbounded(name).spell(number().getAsDouble(), space);
  }

  private Parameter parameter() {
    return new Parameter(
        name,
        name,
        text.matches("[+-]?\\d{1,15}"),
        Double.NEGATIVE_INFINITY,
        Double.POSITIVE_INFINITY);
  }

  private OptionalDouble number() {
    return Numbers.parse(text).stream().filter(Double::isFinite).findFirst();
  }
}
