package dev.sonde.goals.invert;

import dev.sonde.config.hocon.Setting;
import dev.sonde.config.study.Measurements;
import dev.sonde.config.table.Table;
import dev.sonde.config.text.LevelText;
import dev.sonde.goals.invert.problem.Observation;
import dev.sonde.model.BadInputException;
import dev.sonde.model.Limits;
import dev.sonde.model.space.Category;
import dev.sonde.model.space.Input;
import dev.sonde.model.space.InputSpace;
import dev.sonde.simulators.text.NumberText;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Checks a table of observations against a study.
 *
 * @param setting the key that names the table, where its problems are reported
 * @param observed the indices of the inputs that are not in the prior
 */
record ObservationReader(
    Setting setting, InputSpace space, List<Integer> observed, List<String> outputs) {
  /** Rows are reported one by one up to this many. */
  private static final int MOST_FAULTS = 5;

  Optional<Measurements> measurements(Path file) {
    try {
      Table table = Table.read(file);
      if (table.rowCount() > Limits.OBSERVATIONS) {
        return setting.reject(
            "has %d rows, and the limit is %d; keep a subset."
                .formatted(table.rowCount(), Limits.OBSERVATIONS));
      }
      List<String> names = new ArrayList<>(outputs);
      List<Input> columns =
          observed.stream().map(space.inputs()::get).filter(input -> !input.isFidelity()).toList();
      columns.forEach(input -> names.add(input.name()));
      Optional<Input> worded =
          columns.stream()
              .filter(input -> input.category().filter(Category::hasWords).isPresent())
              .findFirst();
      if (worded.isPresent()) {
        return setting.reject(
            "can hold only numbers, and the levels of %s are words; number them, as in type = category, levels = [1, 2, 3]."
                .formatted(worded.get().name()));
      }
      Measurements measurements = Measurements.of(table, names);
      String has =
          "its columns are " + String.join(", ", table.columns().stream().limit(30).toList());
      if (outputs.stream().noneMatch(measurements.columns()::containsKey)) {
        return setting.reject(
            "has no column for any output (%s); %s.".formatted(String.join(", ", outputs), has));
      }
      List<String> absent =
          names.stream()
              .skip(outputs.size())
              .filter(name -> !measurements.columns().containsKey(name))
              .toList();
      return absent.isEmpty()
          ? Optional.of(measurements)
          : setting.reject(
              "has no column for the input %s; add one, or list that input under goal.prior if it is not observed; %s."
                  .formatted(String.join(", ", absent), has));
    } catch (BadInputException e) {
      return setting.reject("cannot be read: " + e.getMessage());
    }
  }

  /** Reads the observations, passing over any row that has no output at all. */
  List<Observation> observations(Measurements measurements) {
    List<Observation> observations = new ArrayList<>();
    List<String> faults = new ArrayList<>();
    for (int row = 0; row < measurements.lines().size(); row++) {
      int at = row;
      int line = measurements.lines().get(row);
      int[] present =
          IntStream.range(0, outputs.size())
              .filter(j -> !Double.isNaN(measurements.value(outputs.get(j), at)))
              .toArray();
      double[] values =
          Arrays.stream(present).mapToDouble(j -> measurements.value(outputs.get(j), at)).toArray();
      if (present.length == 0) {
        continue;
      }
      if (!Arrays.stream(values).allMatch(Double::isFinite)) {
        faults.add(
            "has an infinite output on line %d; correct it, or leave the cell empty."
                .formatted(line));
      }
      double[] point = new double[space.dimension()];
      for (int k : observed) {
        Input input = space.inputs().get(k);
        double value =
            input.isFidelity() ? input.valueIn(Map.of()) : measurements.value(input.name(), row);
        point[k] = input.toUnit(value);
        if (!input.contains(value)) {
          faults.add(fault(input, value, line));
        }
      }
      observations.add(new Observation(line, point, present, values));
    }
    faults.stream().limit(MOST_FAULTS).forEach(setting::reject);
    if (faults.size() > MOST_FAULTS) {
      setting.reject("has %d more such faults.".formatted(faults.size() - MOST_FAULTS));
    }
    if (observations.isEmpty()) {
      setting.reject("has no row with a measured output; add the observations below its header.");
    }
    return observations;
  }

  private static String fault(Input input, double value, int line) {
    if (input.category().isPresent() && !Double.isNaN(value)) {
      return "has a fault on line %d: %s %s"
          .formatted(
              line,
              input.name(),
              LevelText.unknown(input.category().get(), NumberText.format(value)));
    }
    return Double.isNaN(value)
        ? "has no %s on line %d; give it, or remove the row.".formatted(input.name(), line)
        : "has %s = %s on line %d, outside its range [%s, %s]; widen the range, or remove the row."
            .formatted(
                input.name(),
                NumberText.format(value),
                line,
                NumberText.format(input.lower()),
                NumberText.format(input.upper()));
  }
}
