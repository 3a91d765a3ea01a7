package dev.sonde.simulators.program;

import dev.sonde.simulators.dakota.AnalysisDriver;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * How to run a simulator that is a program, here or under Slurm. All paths are absolute.
 *
 * @param command the program and its arguments, placeholders still in them
 * @param files files and folders to copy into each attempt's folder
 * @param outputs the names that a run must give values for
 */
public record CommandSettings(
    List<String> command,
    Path studyFolder,
    List<Path> files,
    List<InputTemplate> templates,
    List<String> outputs,
    List<FieldSource> fields,
    Optional<Duration> timeout,
    FileFormats formats) {
  public CommandSettings {
    command = List.copyOf(command);
    files = List.copyOf(files);
    templates = List.copyOf(templates);
    outputs = List.copyOf(outputs);
  }

  /** For a program that uses only sonde's own formats. */
  public CommandSettings(
      List<String> command,
      Path studyFolder,
      List<Path> files,
      List<InputTemplate> templates,
      List<String> outputs,
      List<FieldSource> fields,
      Optional<Duration> timeout) {
    this(command, studyFolder, files, templates, outputs, fields, timeout, FileFormats.NONE);
  }

  /** Whether a program that ends with this status may have succeeded. */
  public boolean expectsResults(int status) {
    return status == 0 || (formats.dakota().isPresent() && AnalysisDriver.tolerates(status));
  }

  /** The files that the study names for results, relative to a run's folder. */
  public Stream<String> resultFiles() {
    return Stream.concat(
        formats.resultFiles(), fields.stream().flatMap(field -> field.file().stream()));
  }

  /** The same settings, with only these outputs and fields. */
  public CommandSettings only(List<String> names) {
    return new CommandSettings(
        command,
        studyFolder,
        files,
        templates,
        outputs.stream().filter(names::contains).toList(),
        fields.stream().filter(field -> names.contains(field.name())).toList(),
        timeout,
        formats);
  }
}
