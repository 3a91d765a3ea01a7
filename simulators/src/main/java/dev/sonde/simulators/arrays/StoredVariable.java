package dev.sonde.simulators.arrays;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * A variable as its file describes it, before its values are read.
 *
 * @param name with its groups, as in {@code results/depth}
 * @param dimensions their names; empty text where the file gives none
 * @param attributes each a {@code String} or a {@code double[]}
 * @param bits of one value
 * @param reader gives a {@code double[]} in row-major order or, for text, a {@code String[]}
 */
public record StoredVariable(
    String name,
    List<String> dimensions,
    List<Long> shape,
    Map<String, Object> attributes,
    Kind kind,
    int bits,
    Supplier<Object> reader) {
  /** What the values are stored as. */
  public enum Kind {
    SIGNED,
    UNSIGNED,
    FLOAT,
    TEXT
  }

  public boolean isText() {
    return kind == Kind.TEXT;
  }

  /** Its name within its group. */
  public String shortName() {
    return name.substring(name.lastIndexOf('/') + 1);
  }

  /** The name of its group with a slash after it; empty at the root. */
  public String group() {
    return name.substring(0, name.lastIndexOf('/') + 1);
  }

  /** Whether it holds the positions along its own dimension. */
  public boolean isCoordinate() {
    return dimensions.equals(List.of(name));
  }

  public double size() {
    return shape.stream().mapToDouble(length -> length).reduce(1, (a, b) -> a * b);
  }

  public String unit() {
    return text("units").isEmpty() ? text("unit") : text("units");
  }

  String text(String attribute) {
    return attributes.get(attribute) instanceof String text ? text.strip() : "";
  }

  /** Some programs write a number as text. */
  double[] numbers(String attribute) {
    return attributes.get(attribute) instanceof double[] numbers
        ? numbers
        : text(attribute).matches("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?[fF]?")
            ? new double[] {Double.parseDouble(text(attribute))}
            : new double[0];
  }
}
