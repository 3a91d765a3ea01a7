package dev.sonde.simulators.arrays;

import dev.sonde.model.BadInputException;
import dev.sonde.model.Limits;
import io.jhdf.HdfFile;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * An open NetCDF or HDF5 file. Whatever is wrong with it is a {@link BadInputException}. For one
 * thread.
 */
public final class ArrayFile implements AutoCloseable {
  /** As many as a file of plain doubles may hold, however well they compress. */
  private static final long MOST_VALUES = Limits.FILE_BYTES / Double.BYTES;

  private static final int NAMES_SHOWN = 20;

  private final FilePart address;
  private final Closeable source;
  private final List<StoredVariable> variables;

  private ArrayFile(FilePart address, Closeable source, List<StoredVariable> variables) {
    this.address = address;
    this.source = source;
    this.variables = variables;
  }

  /** Judged by its first bytes, and not by its name. */
  public static boolean isArrayFile(FilePart address) {
    // MATLAB puts 512 bytes of its own first.
    return isClassic(address)
        || LongStream.of(0, 512).anyMatch(at -> address.has(at, 0x89, 'H', 'D', 'F'));
  }

  private static boolean isClassic(FilePart address) {
    return IntStream.of(1, 2, 5).anyMatch(version -> address.has(0, 'C', 'D', 'F', version));
  }

  public static ArrayFile open(FilePart address) {
    if (!isArrayFile(address)) {
      throw new BadInputException(
          address.file()
              + ": is neither NetCDF nor HDF5, so it has no variables; check that it was written whole.");
    }
    try {
      FileChannel channel = FileChannel.open(address.file());
      try {
        return new ArrayFile(
            address,
            channel,
            isClassic(address)
                ? new ClassicNetcdf(channel).variables()
                : Hdf5Variables.of(new HdfFile(channel)));
      } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError e) {
        channel.close();
        throw damaged(address, e);
      }
    } catch (IOException e) {
      throw new BadInputException(address.file() + ": cannot be read: " + e.getMessage(), e);
    }
  }

  public List<StoredVariable> variables() {
    return variables;
  }

  public Optional<StoredVariable> find(String name) {
    String path = name.replaceFirst("^/", "");
    return variables.stream().filter(variable -> variable.name().equals(path)).findFirst();
  }

  /** The variable that its address names, or else the only one that is no coordinate. */
  public StoredVariable chosen() {
    Set<String> auxiliary =
        variables.stream()
            .flatMap(own -> Stream.of("coordinates", "bounds").flatMap(key -> words(own, key)))
            .collect(Collectors.toSet());
    List<StoredVariable> data =
        variables.stream()
            .filter(own -> !own.isText() && !own.isCoordinate() && !auxiliary.contains(own.name()))
            .toList();
    List<StoredVariable> arrays = data.stream().filter(own -> !own.shape().isEmpty()).toList();
    if (address.part().isPresent()) {
      return find(address.part().get())
          .orElseThrow(
              () ->
                  bad(
                      "has no variable %s; it has %s."
                          .formatted(address.part().get(), listed(variables))));
    }
    if (arrays.size() != 1) {
      throw bad(
          data.isEmpty()
              ? "has no variable of numbers."
              : "has the variables %s; name one, as in \"%s#%s\" or, for an output, with the key variable."
                  .formatted(listed(data), address.file().getFileName(), data.get(0).name()));
    }
    return arrays.get(0);
  }

  /** With NaN for a hole, and in its own units. */
  public double[] numbers(StoredVariable variable) {
    if (variable.isText()) {
      throw bad("variable %s holds text; name one that holds numbers.".formatted(variable.name()));
    }
    return CfDecoding.decode(variable, (double[]) read(variable));
  }

  public List<String> texts(StoredVariable variable) {
    return List.of((String[]) read(variable));
  }

  /** The variable with the positions along a dimension. */
  public Optional<StoredVariable> coordinate(StoredVariable variable, int axis) {
    return find(variable.dimensions().get(axis))
        .filter(
            own -> own.isCoordinate() && own.shape().equals(List.of(variable.shape().get(axis))));
  }

  /** Where the variable's cells lie, if these of its dimensions are the field's. */
  public Grid grid(StoredVariable variable, int[] kept) {
    List<Grid.Axis> axes =
        Arrays.stream(kept)
            .filter(k -> variable.shape().get(k) > 1)
            .mapToObj(
                k -> {
                  Optional<StoredVariable> coordinate =
                      coordinate(variable, k).filter(own -> !own.isText());
                  return new Grid.Axis(
                      variable.dimensions().get(k).replaceFirst(".*/", ""),
                      Math.toIntExact(variable.shape().get(k)),
                      coordinate.map(this::numbers).orElse(new double[0]),
                      coordinate.map(StoredVariable::unit).orElse(""));
                })
            .toList();
    Grid plain = new Grid(axes, Map.of(), variable.unit());
    Map<String, double[]> auxiliary = new LinkedHashMap<>();
    words(variable, "coordinates")
        .flatMap(name -> find(variable.group() + name).or(() -> find(name)).stream())
        .filter(own -> !own.isText() && !own.isCoordinate() && !own.shape().isEmpty())
        .forEach(
            own -> {
              int[] along =
                  own.dimensions().stream()
                      .mapToInt(name -> plain.indexOf(name.replaceFirst(".*/", "")))
                      .toArray();
              if (Arrays.stream(along).allMatch(k -> k >= 0)) {
                auxiliary.put(own.shortName(), plain.broadcast(numbers(own), along));
              }
            });
    return new Grid(axes, auxiliary, variable.unit());
  }

  public BadInputException bad(String problem) {
    return new BadInputException(address.file() + ": " + problem);
  }

  /** For a message. */
  public static String listed(List<StoredVariable> variables) {
    return variables.stream()
            .limit(NAMES_SHOWN)
            .map(StoredVariable::name)
            .collect(Collectors.joining(", "))
        + (variables.size() > NAMES_SHOWN ? " and more" : "");
  }

  private static Stream<String> words(StoredVariable variable, String attribute) {
    return Pattern.compile("\\s+").splitAsStream(variable.text(attribute));
  }

  private Object read(StoredVariable variable) {
    if (variable.size() > MOST_VALUES) {
      throw bad(
          "variable %s has %.0f values, and the limit is %d; keep only what is needed."
              .formatted(variable.name(), variable.size(), MOST_VALUES));
    }
    try {
      return variable.reader().get();
    } catch (OutOfMemoryError e) {
      throw new BadInputException(
          "%s: variable %s does not fit in the %d MB of memory that Java has; raise that with SONDE_JAVA_OPTS=-Xmx<size>, or cut the variable."
              .formatted(address.file(), variable.name(), Runtime.getRuntime().maxMemory() >> 20),
          e);
    } catch (RuntimeException e) {
      if (e instanceof UnsupportedOperationException
          || String.valueOf(e.getMessage()).contains("filter")) {
        throw new BadInputException(
            "%s: variable %s cannot be unpacked (%s); write it with zlib's compression, or with none."
                .formatted(address.file(), variable.name(), e.getMessage()),
            e);
      }
      throw damaged(address, e);
    }
  }

  /** It has no IOException for its cause, which would pass for a fault of the disk. */
  private static BadInputException damaged(FilePart address, Throwable fault) {
    return new BadInputException(
        "%s: is cut short or damaged%s; write it again, and close it before the program ends."
            .formatted(
                address.file(),
                fault.getClass() == IllegalStateException.class
                    ? " (" + fault.getMessage() + ")"
                    : ""));
  }

  @Override
  public void close() {
    try {
      source.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
