package dev.sonde.goals.calibrate;

import dev.sonde.config.data.RunTable;
import dev.sonde.config.goal.GoalContext;
import dev.sonde.config.hocon.Section;
import dev.sonde.config.hocon.Setting;
import dev.sonde.config.study.CellLayout;
import dev.sonde.config.study.Measurements;
import dev.sonde.config.study.Study;
import dev.sonde.config.table.Table;
import dev.sonde.goals.calibrate.problem.CalibrationProblem;
import dev.sonde.goals.calibrate.problem.MeasuredOutput;
import dev.sonde.goals.calibrate.problem.MeasurementNoise;
import dev.sonde.model.BadInputException;
import dev.sonde.model.Limits;
import dev.sonde.model.space.InputSpace;
import dev.sonde.model.space.PointCounts;
import dev.sonde.simulators.text.FieldFile;
import dev.sonde.simulators.text.NumberText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads a calibration's table of observations and its measured maps. They become {@link
 * Measurements}: a column for each condition and scalar output, one for each map, and one for each
 * axis of a field's table of cells.
 *
 * @param parameters the indices of the inputs that are not conditions
 */
record MeasurementReader(GoalContext context, int[] parameters) {
  /** Each step of a chain costs the cube of these. */
  private static final int MOST_CONDITIONS = 500;

  private static final int MOST_MAPS = 20;

  /**
   * For a stored study, whose files may be gone, those of the journal. Empty after an error, and
   * unless they are {@code wanted}.
   */
  Optional<Measurements> read(boolean wanted) {
    Section block = context.block();
    Section maps = block.block("fields");
    Map<Study.Field, Setting> files = new LinkedHashMap<>();
    context
        .fields()
        .forEach(
            field -> maps.optional(field.name()).ifPresent(setting -> files.put(field, setting)));
    maps.rejectUnknownKeys();
    Optional<Setting> table =
        wanted && (files.isEmpty() || conditions().dimension() > 0)
            ? block.required(
                "observations",
                "observations = measured.csv, a table with "
                    + (conditions().dimension() > 0
                        ? "the conditions (%s) and "
                            .formatted(String.join(", ", conditions().names()))
                        : "")
                    + "the measured outputs")
            : block.optional("observations");
    if (!wanted || (table.isEmpty() && (files.isEmpty() || conditions().dimension() > 0))) {
      return Optional.empty();
    }
    if (!context.paths().checked()) {
      return Optional.of(context.stored());
    }
    Optional<Measurements> found =
        table.isEmpty() ? Optional.of(Measurements.NONE) : table(table.get(), !files.isEmpty());
    for (Map.Entry<Study.Field, Setting> entry : files.entrySet()) {
      found = found.flatMap(own -> withMaps(own, entry.getKey(), entry.getValue()));
    }
    return found;
  }

  private InputSpace conditions() {
    return new CalibrationProblem(context.space(), parameters, List.of(), false).conditionSpace();
  }

  private Optional<Measurements> table(Setting setting, boolean hasMaps) {
    try {
      return context
          .paths()
          .file(setting)
          .map(Table::read)
          .flatMap(table -> checked(table, setting, hasMaps));
    } catch (BadInputException e) {
      return setting.reject("cannot be read: " + e.getMessage());
    }
  }

  private Optional<Measurements> checked(Table table, Setting setting, boolean hasMaps) {
    String has =
        "its columns are " + String.join(", ", table.columns().stream().limit(30).toList());
    List<String> absent =
        conditions().names().stream().filter(name -> table.find(name).isEmpty()).toList();
    if (table.rowCount() == 0 || table.rowCount() > Limits.OBSERVATIONS) {
      return setting.reject(
          "has %d rows; give 1 to %d, or make a long series a field."
              .formatted(table.rowCount(), Limits.OBSERVATIONS));
    }
    if (!absent.isEmpty()) {
      return setting.reject(
          "has no column for %s; add one, or list that input under goal.parameters if it is not known; %s."
              .formatted(String.join(", ", absent), has));
    }
    Measurements outputs = Measurements.of(table, context.scalarNames());
    if (!hasMaps
        && outputs.columns().values().stream()
            .flatMapToDouble(Arrays::stream)
            .allMatch(Double::isNaN)) {
      return setting.reject(
          "has no value for any output (%s); %s. A series or a map goes under goal.fields."
              .formatted(String.join(", ", context.scalarNames()), has));
    }
    List<Map<String, Double>> points = RunTable.points(table, conditions());
    if (new HashSet<>(points).size() > MOST_CONDITIONS) {
      return setting.reject(
          "has over the limit of %d different conditions; keep a subset, or make a long series a field."
              .formatted(MOST_CONDITIONS));
    }
    Map<String, double[]> columns = new TreeMap<>(outputs.columns());
    conditions()
        .names()
        .forEach(
            name ->
                columns.put(
                    name,
                    points.stream()
                        .mapToDouble(point -> point.getOrDefault(name, Double.NaN))
                        .toArray()));
    Measurements all = new Measurements(outputs.lines(), columns);
    return IntStream.range(0, points.size())
        .mapToObj(row -> fault(all, row))
        .flatMap(Optional::stream)
        .findFirst()
        .map(setting::<Measurements>reject)
        .orElse(Optional.of(all));
  }

  private Optional<String> fault(Measurements all, int row) {
    int line = all.lines().get(row);
    return Stream.concat(
            context.scalarNames().stream()
                .filter(name -> Double.isInfinite(all.value(name, row)))
                .map(
                    name ->
                        "has an infinite %s on line %d; correct it, or leave the cell empty."
                            .formatted(name, line)),
            conditions().inputs().stream()
                .filter(input -> !input.contains(all.value(input.name(), row)))
                .map(
                    input ->
                        "has %s = %s on line %d, outside its range [%s, %s]; widen the range, or remove the row."
                            .formatted(
                                input.name(),
                                NumberText.format(all.value(input.name(), row)),
                                line,
                                NumberText.format(input.lower()),
                                NumberText.format(input.upper()))))
        .findFirst();
  }

  /**
   * With conditions there is a file for each row of the table; without, any number of repeated
   * measurements.
   */
  private Optional<Measurements> withMaps(Measurements known, Study.Field field, Setting setting) {
    List<Setting> items = setting.list();
    if (items.isEmpty() || items.size() > MOST_MAPS) {
      return setting.expected("1 to %d files".formatted(MOST_MAPS));
    }
    if (conditions().dimension() > 0 && items.size() != known.lines().size()) {
      return setting.expected(
          "a file for each of the %d rows of goal.observations, which have their conditions"
              .formatted(known.lines().size()));
    }
    Map<String, double[]> columns = new TreeMap<>(known.columns());
    Optional<Integer> cells = field.settings().cells();
    for (int row = 0; row < items.size(); row++) {
      Optional<double[]> map = map(items.get(row), field, cells);
      if (map.isEmpty()) {
        return Optional.empty();
      }
      cells = Optional.of(map.get().length);
      columns.put(key(field, "map", row), map.get());
    }
    List<double[]> axes =
        field.listed().stream()
            .flatMap(layout -> layout.coordinates().values().stream())
            .filter(axis -> Arrays.stream(axis).allMatch(Double::isFinite))
            .toList();
    IntStream.range(0, axes.size())
        .forEach(axis -> columns.put(key(field, "axis", axis), axes.get(axis)));
    return Optional.of(new Measurements(known.lines(), columns));
  }

  private Optional<double[]> map(Setting item, Study.Field field, Optional<Integer> cells) {
    try {
      return context
          .paths()
          .file(item)
          .map(file -> FieldFile.read(file, cells, field.grid()))
          .flatMap(
              map ->
                  cells.orElse(map.length) != map.length
                      ? item.reject(
                          "has %d cells, and the field has %d; give the same cells, in the same order, with NA where nothing was measured."
                              .formatted(map.length, cells.orElseThrow()))
                      : Arrays.stream(map).allMatch(Double::isNaN)
                          ? item.reject("has no value in any cell; check its file.")
                          : Optional.of(map));
    } catch (BadInputException e) {
      return item.reject("cannot be read: " + e.getMessage());
    }
  }

  private static String key(Study.Field field, String kind, int index) {
    return field.name() + "\t" + kind + index;
  }

  private static List<double[]> numbered(Measurements all, Study.Field field, String kind) {
    return IntStream.iterate(
            0, index -> all.columns().containsKey(key(field, kind, index)), index -> index + 1)
        .mapToObj(index -> Objects.requireNonNull(all.columns().get(key(field, kind, index))))
        .toList();
  }

  /** The scalars, then the fields, that have a measurement. Their noise is still to be set. */
  List<MeasuredOutput> outputs(Measurements all) {
    List<MeasuredOutput> outputs = new ArrayList<>();
    for (int j = 0; j < context.scalars().size(); j++) {
      String name = context.scalarNames().get(j);
      List<double[]> rows =
          IntStream.range(0, all.lines().size())
              .mapToObj(row -> new double[] {all.value(name, row)})
              .toList();
      outputs.add(output(name, false, j, rows, all, new double[0][]));
    }
    for (int j = 0; j < context.fields().size(); j++) {
      Study.Field field = context.fields().get(j);
      List<double[]> maps = numbered(all, field, "map");
      if (!maps.isEmpty()) {
        List<double[]> listed = numbered(all, field, "axis");
        int cells = maps.get(0).length;
        Collection<double[]> axes =
            listed.isEmpty()
                ? new CellLayout(cells, List.of(), Map.of())
                    .shaped(field.shape().isEmpty() ? List.of(cells) : field.shape())
                    .coordinates()
                    .values()
                : listed;
        outputs.add(output(field.name(), true, j, maps, all, axes.toArray(double[][]::new)));
      }
    }
    return outputs.stream().filter(output -> !output.readings().isEmpty()).toList();
  }

  /** {@code rows} have the values by cell. */
  private MeasuredOutput output(
      String name,
      boolean isField,
      int index,
      List<double[]> rows,
      Measurements all,
      double[][] coordinates) {
    CalibrationProblem layout =
        new CalibrationProblem(context.space(), parameters, List.of(), false);
    List<String> names = layout.conditionSpace().names();
    Map<List<Double>, Integer> known = new HashMap<>();
    List<double[]> conditions = new ArrayList<>();
    List<MeasuredOutput.Reading> readings = new ArrayList<>();
    for (int row = 0; row < rows.size(); row++) {
      int at = row;
      double[] values = rows.get(row);
      if (Arrays.stream(values).allMatch(Double::isNaN)) {
        continue;
      }
      double[] point =
          layout.conditionsOf(
              context
                  .space()
                  .toUnit(
                      names.stream()
                          .collect(Collectors.toMap(own -> own, own -> all.value(own, at)))));
      int condition = known.computeIfAbsent(PointCounts.key(point), key -> known.size());
      if (condition == conditions.size()) {
        conditions.add(point);
      }
      int line = isField && names.isEmpty() ? 0 : all.lines().get(row);
      IntStream.range(0, values.length)
          .filter(cell -> !Double.isNaN(values[cell]))
          .forEach(
              cell ->
                  readings.add(new MeasuredOutput.Reading(condition, cell, line, values[cell])));
    }
    return new MeasuredOutput(
        name,
        isField,
        index,
        conditions.toArray(double[][]::new),
        readings,
        MeasurementNoise.UNKNOWN,
        coordinates);
  }
}
