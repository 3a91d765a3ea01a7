package dev.sonde.simulators.arrays;

import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Writes maps on one grid as classic NetCDF with 64-bit offsets, which every NetCDF program reads.
 */
public final class NetcdfWriter {
  private static final int MAGIC = 'C' << 24 | 'D' << 16 | 'F' << 8 | 2;

  private record Variable(
      String name, int[] dimensions, Map<String, Object> attributes, double[] values) {}

  private final Grid grid;
  private final List<Variable> variables = new ArrayList<>();
  private final List<String> dimensions = new ArrayList<>();
  private final Set<String> taken = new HashSet<>();
  private final List<String> auxiliary = new ArrayList<>();

  public NetcdfWriter(Grid grid) {
    this.grid = grid;
    for (int k = 0; k < grid.axes().size(); k++) {
      Grid.Axis axis = grid.axes().get(k);
      dimensions.add(freeName(grid.name(k)));
      if (axis.positions().length > 0) {
        variables.add(
            new Variable(
                dimensions.get(k), new int[] {k}, Map.of("units", axis.unit()), axis.positions()));
      }
    }
    grid.auxiliary()
        .forEach(
            (name, values) -> {
              auxiliary.add(freeName(name));
              variables.add(
                  new Variable(auxiliary.get(auxiliary.size() - 1), everyAxis(), Map.of(), values));
            });
  }

  /** NaN is a hole. */
  public void add(String name, String description, String unit, double[] values) {
    variables.add(
        new Variable(
            freeName(name),
            everyAxis(),
            Map.of(
                "long_name",
                description,
                "units",
                unit,
                "coordinates",
                String.join(" ", auxiliary),
                "_FillValue",
                CfDecoding.DEFAULT_FILL),
            Arrays.stream(values)
                .map(value -> Double.isNaN(value) ? CfDecoding.DEFAULT_FILL : value)
                .toArray()));
  }

  public void write(OutputStream stream) throws IOException {
    DataOutputStream out = new DataOutputStream(new BufferedOutputStream(stream));
    out.write(header(header(0).length));
    for (Variable variable : variables) {
      for (double value : variable.values) {
        out.writeDouble(value);
      }
    }
    out.flush();
  }

  private byte[] header(long firstValue) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    out.writeInt(MAGIC);
    out.writeInt(0); // No records.
    list(out, ClassicNetcdf.DIMENSIONS, dimensions.size());
    for (int k = 0; k < dimensions.size(); k++) {
      text(out, dimensions.get(k));
      out.writeInt(grid.axes().get(k).length());
    }
    attributes(out, Map.of("Conventions", "CF-1.8", "source", "sonde"));
    list(out, ClassicNetcdf.VARIABLES, variables.size());
    long begin = firstValue;
    for (Variable variable : variables) {
      text(out, variable.name);
      out.writeInt(variable.dimensions.length);
      for (int dimension : variable.dimensions) {
        out.writeInt(dimension);
      }
      attributes(out, variable.attributes);
      out.writeInt(ClassicNetcdf.DOUBLE);
      out.writeInt(Double.BYTES * variable.values.length);
      out.writeLong(begin);
      begin += (long) Double.BYTES * variable.values.length;
    }
    return bytes.toByteArray();
  }

  /** Each is a text, which is left out if it is empty, or a number. */
  private static void attributes(DataOutputStream out, Map<String, Object> attributes)
      throws IOException {
    Map<String, Object> given = new TreeMap<>(attributes);
    given.values().removeIf(""::equals);
    list(out, ClassicNetcdf.ATTRIBUTES, given.size());
    for (Map.Entry<String, Object> attribute : given.entrySet()) {
      text(out, attribute.getKey());
      if (attribute.getValue() instanceof Double number) {
        out.writeInt(ClassicNetcdf.DOUBLE);
        out.writeInt(1);
        out.writeDouble(number);
      } else {
        out.writeInt(ClassicNetcdf.CHAR);
        text(out, attribute.getValue().toString());
      }
    }
  }

  private static void list(DataOutputStream out, int tag, int count) throws IOException {
    out.writeInt(count == 0 ? 0 : tag);
    out.writeInt(count);
  }

  private static void text(DataOutputStream out, String text) throws IOException {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    out.writeInt(bytes.length);
    out.write(Arrays.copyOf(bytes, (int) ClassicNetcdf.padded(bytes.length)));
  }

  private int[] everyAxis() {
    return IntStream.range(0, dimensions.size()).toArray();
  }

  /** With only the characters that CF allows. */
  private String freeName(String wanted) {
    String name =
        wanted
            .replaceAll("\\W", "_")
            .replaceFirst("^(?![A-Za-z])", "v")
            .replaceFirst("(.{100}).+", "$1");
    while (!taken.add(name)) {
      name += "_";
    }
    return name;
  }
}
