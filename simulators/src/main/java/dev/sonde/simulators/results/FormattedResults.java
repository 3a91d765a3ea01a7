package dev.sonde.simulators.results;

import dev.sonde.model.BadInputException;
import dev.sonde.simulators.arrays.FilePart;
import dev.sonde.simulators.arrays.GriddedField;
import dev.sonde.simulators.dakota.AnalysisDriver;
import dev.sonde.simulators.dakota.ResultsFile;
import dev.sonde.simulators.extraction.Extraction;
import dev.sonde.simulators.extraction.OutputTable;
import dev.sonde.simulators.extraction.PatternSearch;
import dev.sonde.simulators.pest.InstructionFile;
import dev.sonde.simulators.program.FieldSource;
import dev.sonde.simulators.program.FileFormats;
import dev.sonde.simulators.staging.AttemptFolder;
import dev.sonde.simulators.text.FieldFile;
import dev.sonde.simulators.text.NumberText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;

/** The outputs that a run gives in its {@link FileFormats}. Each file is parsed once. */
final class FormattedResults {
  private final AttemptFolder folder;
  private final FileFormats formats;
  private final Map<String, double[]> responses = new HashMap<>();
  private final Map<String, OutputValues.Reading> observations = new HashMap<>();
  private final Map<String, OutputTable> tables = new HashMap<>();

  FormattedResults(AttemptFolder folder, FileFormats formats) throws IOException {
    this.folder = folder;
    this.formats = formats;
    if (formats.dakota().isPresent()) {
      AnalysisDriver driver = formats.dakota().get();
      responses.putAll(ResultsFile.read(driver, existing(driver.resultsFile())));
    }
    for (InstructionFile instructions : formats.instructions()) {
      instructions
          .apply(existing(instructions.read()))
          .forEach(
              (name, word) -> {
                OptionalDouble number = NumberText.parse(word);
                observations.put(
                    name,
                    number.isPresent()
                        ? OutputValues.of(number.getAsDouble(), word)
                        : OutputValues.unusable(
                            "overflows its columns in " + instructions.read(), word));
              });
    }
  }

  /** Empty for an output that is left to sonde's own formats. */
  Optional<OutputValues.Reading> number(String output) throws IOException {
    double[] response = responses.get(output);
    if (response != null) {
      return Optional.of(OutputValues.of(response[0], NumberText.format(response[0])));
    }
    if (formats.extractions().containsKey(output)) {
      return Optional.of(new OutputValues.Value(extract(output, Optional.empty())[0]));
    }
    return formats.instructions().isEmpty()
        ? Optional.empty()
        : Optional.of(
            observations.getOrDefault(
                InstructionFile.fold(formats.label(output)),
                new OutputValues.Unusable("is in no instruction file")));
  }

  /** Empty for a field that is left to sonde's own formats. */
  Optional<double[]> field(FieldSource field) throws IOException {
    String name = field.name();
    return Optional.ofNullable(
            formats.extractions().containsKey(name)
                ? extract(name, Optional.of(field))
                : responses.get(name))
        .map(values -> FieldFile.checked(values, "field " + name));
  }

  /** All the values of a field, and else the last. */
  private double[] extract(String output, Optional<FieldSource> field) throws IOException {
    boolean all = field.isPresent();
    Extraction extraction = Objects.requireNonNull(formats.extractions().get(output));
    try {
      Path file = existing(extraction.file());
      if (extraction instanceof Extraction.ByColumn by) {
        OutputTable table = tables.computeIfAbsent(by.file(), name -> by.tables().read(file));
        return all ? table.all(by.column()) : new double[] {table.last(by.column())};
      }
      if (extraction instanceof Extraction.ByVariable by) {
        FilePart address = new FilePart(file, Optional.of(by.variable()));
        return all
            ? GriddedField.read(address)
                .alreadyOn(field.flatMap(FieldSource::grid), file.toString())
            : new double[] {GriddedField.scalar(address)};
      }
      var by = (Extraction.ByPattern) extraction;
      return all ? PatternSearch.all(by, file) : new double[] {PatternSearch.last(by, file)};
    } catch (BadInputException e) {
      throw new BadInputException(
          "output "
              + output
              + ": "
              + String.valueOf(e.getMessage())
                  .replace(folder.file(extraction.file()).toString(), extraction.file()),
          e);
    }
  }

  private Path existing(String name) throws IOException {
    Path file =
        name.equals(AttemptFolder.STDOUT) || name.equals(AttemptFolder.STDERR)
            ? folder.stream(name)
            : folder.file(name);
    if (!Files.isRegularFile(file)) {
      throw new BadInputException("the simulator wrote no file " + name);
    }
    if (!Files.isReadable(file)) {
      throw new BadInputException(
          name + " may not be read; check the permissions that the simulator gives it");
    }
    return file;
  }
}
