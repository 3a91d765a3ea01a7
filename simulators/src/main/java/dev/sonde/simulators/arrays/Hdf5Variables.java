package dev.sonde.simulators.arrays;

import io.jhdf.HdfFile;
import io.jhdf.Utils;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.dataset.DatasetReader;
import io.jhdf.exceptions.HdfException;
import io.jhdf.filter.FilterManager;
import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The datasets of an HDF5 file, with the dimensions that NetCDF-4 gives them. Links are not
 * followed.
 */
final class Hdf5Variables {
  /** deflate, shuffle, fletcher32 and lzf. */
  private static final Set<Integer> FILTERS = Set.of(1, 2, 3, 32_000);

  private static final List<String> ATTRIBUTES =
      List.of(
          "units",
          "unit",
          "_FillValue",
          "missing_value",
          "valid_range",
          "valid_min",
          "valid_max",
          "scale_factor",
          "add_offset",
          "_Unsigned",
          "coordinates",
          "bounds",
          "NAME",
          "CLASS");

  static {
    FilterManager.addFilter(new Fletcher32());
  }

  /** By address, which is most often the order in which they were made. */
  private final Map<Long, Dataset> datasets = new TreeMap<>();

  private final Set<Long> groups = new HashSet<>();

  private Hdf5Variables() {}

  static List<StoredVariable> of(HdfFile file) {
    if (file.getHdfBackingStorage().getSuperblock().getEndOfFileAddress() > file.size()) {
      throw new IllegalStateException("it is shorter than its header says");
    }
    Hdf5Variables found = new Hdf5Variables();
    found.groups.add(file.getAddress());
    found.add(file);
    return found.datasets.values().stream()
        .flatMap(found::variables)
        // NetCDF-4 keeps a dimension with no coordinate as a dataset too.
        .filter(variable -> !variable.text("NAME").startsWith("This is a netCDF dimension but not"))
        .toList();
  }

  private void add(Group group) {
    for (Node node : group) {
      if (node instanceof Dataset dataset) {
        datasets.put(dataset.getAddress(), dataset);
      } else if (!node.isLink() && node instanceof Group inner && groups.add(inner.getAddress())) {
        add(inner);
      }
    }
  }

  /** A table of records gives a variable for each of its columns. */
  private Stream<StoredVariable> variables(Dataset dataset) {
    List<Long> shape = Arrays.stream(dataset.getDimensionsAsLong()).boxed().toList();
    Map<String, Object> attributes = attributes(dataset);
    List<String> dimensions = dimensions(dataset, attributes);
    if (dataset.getDataType() instanceof CompoundDataType columns) {
      return columns.getMembers().stream()
          .flatMap(
              member ->
                  kind(member.getDataType()).stream()
                      .map(
                          kind ->
                              new StoredVariable(
                                  name(dataset) + "/" + member.getName(),
                                  dimensions,
                                  shape,
                                  Map.of(),
                                  kind,
                                  8 * member.getDataType().getSize(),
                                  () ->
                                      plain(
                                          Objects.requireNonNull(
                                              ((Map<?, ?>) checked(dataset).getData())
                                                  .get(member.getName()))))));
    }
    return kind(dataset.getDataType()).stream()
        .map(
            kind ->
                new StoredVariable(
                    name(dataset),
                    dimensions,
                    shape,
                    attributes,
                    kind,
                    8 * dataset.getDataType().getSize(),
                    () -> values(checked(dataset))));
  }

  private static Optional<StoredVariable.Kind> kind(DataType type) {
    return type instanceof FixedPoint whole
        ? Optional.of(whole.isSigned() ? StoredVariable.Kind.SIGNED : StoredVariable.Kind.UNSIGNED)
        : type instanceof FloatingPoint
            ? Optional.of(StoredVariable.Kind.FLOAT)
            : Optional.of(StoredVariable.Kind.TEXT)
                .filter(text -> type.getJavaType() == String.class);
  }

  private static String name(Dataset dataset) {
    return dataset.getPath().substring(1).replace("_nc4_non_coord_", "");
  }

  private List<String> dimensions(Dataset dataset, Map<String, Object> attributes) {
    int rank = dataset.getDimensionsAsLong().length;
    if (rank == 1 && "DIMENSION_SCALE".equals(attributes.get("CLASS"))) {
      return List.of(name(dataset));
    }
    Attribute list = dataset.getAttribute("DIMENSION_LIST");
    return list != null && list.getData() instanceof Object[] scales && scales.length == rank
        ? Arrays.stream(scales)
            .map(
                references ->
                    references instanceof long[] addresses && addresses.length > 0
                        ? Optional.ofNullable(datasets.get(addresses[0]))
                            .map(Hdf5Variables::name)
                            .orElse("")
                        : "")
            .toList()
        : Collections.nCopies(rank, "");
  }

  private static Map<String, Object> attributes(Dataset dataset) {
    Map<String, Object> attributes = new HashMap<>();
    // HDF5's own fill value is 0 unless the writer chose one.
    if (!dataset.isCompound() && !dataset.isVariableLength() && fillValue(dataset) != 0) {
      attributes.put("_FillValue", new double[] {fillValue(dataset)});
    }
    for (String name : ATTRIBUTES) {
      Attribute attribute = dataset.getAttribute(name);
      if (attribute != null && !attribute.isEmpty() && kind(attribute.getDataType()).isPresent()) {
        Object value = plain(attribute.getData());
        attributes.put(name, value instanceof String[] texts ? String.join(" ", texts) : value);
      }
    }
    return attributes;
  }

  private static double fillValue(Dataset dataset) {
    try {
      return dataset.getFillValue() instanceof Number fill ? fill.doubleValue() : 0;
    } catch (RuntimeException definedButEmpty) {
      return 0;
    }
  }

  private static Dataset checked(Dataset dataset) {
    dataset.getFilters().stream()
        .filter(filter -> !FILTERS.contains(filter.getId()))
        .findFirst()
        .ifPresent(
            filter -> {
              throw new UnsupportedOperationException("it is compressed with " + filter.getName());
            });
    return dataset;
  }

  private static Object values(Dataset dataset) {
    if (dataset.isEmpty()) {
      double[] unwritten = new double[(int) dataset.getSize()];
      Arrays.fill(unwritten, Double.NaN);
      return dataset.getJavaType() == String.class
          ? Collections.nCopies(unwritten.length, "").toArray(String[]::new)
          : unwritten;
    }
    return dataset instanceof ChunkedDataset chunked && dataset.getJavaType() != String.class
        ? byChunk(chunked)
        : plain(dataset.isScalar() ? dataset.getData() : dataset.getDataFlat());
  }

  /**
   * For a chunk that was never written, jhdf itself gives zeros or fails, where the fill value is
   * meant.
   */
  private static double[] byChunk(ChunkedDataset dataset) {
    int[] shape = dataset.getDimensions();
    int[] sides = dataset.getChunkDimensions();
    int[] counts =
        IntStream.range(0, shape.length).map(k -> (shape[k] + sides[k] - 1) / sides[k]).toArray();
    int size = Arrays.stream(sides).reduce(1, Math::multiplyExact);
    double[] values = new double[(int) dataset.getSize()];
    Arrays.fill(values, fillValue(dataset) == 0 ? 0 : Double.NaN);
    int last = shape.length - 1;
    for (int chunk = Arrays.stream(counts).reduce(1, Math::multiplyExact) - 1;
        chunk >= 0;
        chunk--) {
      int[] corner = Utils.linearIndexToDimensionIndex(chunk, counts);
      Arrays.setAll(corner, k -> corner[k] * sides[k]);
      double[] own = chunk(dataset, corner, size);
      for (int row = 0; row < own.length; row += sides[last]) {
        int[] at = Utils.linearIndexToDimensionIndex(row, sides);
        Arrays.setAll(at, k -> at[k] + corner[k]);
        if (IntStream.range(0, last).allMatch(k -> at[k] < shape[k])) {
          System.arraycopy(
              own,
              row,
              values,
              Utils.dimensionIndexToLinearIndex(at, shape),
              Math.min(sides[last], shape[last] - at[last]));
        }
      }
    }
    return values;
  }

  /** Empty if it was never written. */
  private static double[] chunk(ChunkedDataset dataset, int[] corner, int size) {
    try {
      return (double[])
          plain(
              DatasetReader.readDataset(
                  dataset.getDataType(),
                  ByteBuffer.wrap(dataset.getDecompressedChunk(corner)),
                  size,
                  dataset.getHdfFile().getHdfBackingStorage()));
    } catch (HdfException e) {
      if (String.valueOf(e.getMessage()).matches("No chunk with offset.*|.* at address -1")) {
        return new double[0];
      }
      throw e;
    }
  }

  /** A value, or an array of any type, as a {@code double[]} or a {@code String[]}. */
  private static Object plain(Object data) {
    if (data instanceof String || data instanceof Number) {
      return data instanceof Number number
          ? new double[] {number.doubleValue()}
          : new String[] {(String) data};
    }
    if (data instanceof double[] || data instanceof String[]) {
      return data;
    }
    double[] values = new double[Array.getLength(data)];
    Arrays.setAll(values, i -> ((Number) Array.get(data, i)).doubleValue());
    return values;
  }
}
