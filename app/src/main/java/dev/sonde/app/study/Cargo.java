package dev.sonde.app.study;

import dev.sonde.simulators.command.CommandLine;
import dev.sonde.simulators.command.CommandSettings;
import dev.sonde.simulators.command.Template;
import dev.sonde.simulators.pest.Instructions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What a worker needs of a study's program. */
record Cargo(CommandSettings settings) {
  private static final String STUDY = "{study}/";

  /**
   * The files that the study names. A program that is installed, on the PATH or at an absolute
   * path, is not among them.
   */
  List<Path> paths() {
    Path folder = settings.studyFolder();
    String program = settings.command().get(0);
    Stream<Path> beside =
        Stream.concat(
                program.startsWith("/") ? Stream.of() : Stream.of(program),
                settings.command().stream()
                    .filter(word -> word.contains(STUDY))
                    .map(word -> word.substring(word.indexOf(STUDY) + STUDY.length())))
            .map(folder::resolve)
            .filter(Files::exists);
    return Stream.of(
            beside,
            settings.files().stream(),
            settings.templates().stream().map(Template::from),
            settings.formats().instructions().stream().map(Instructions::from))
        .flatMap(paths -> paths)
        .map(Path::normalize)
        .distinct()
        .toList();
  }

  /** The program, if it is not on this machine. */
  Optional<String> missing() {
    String program = settings.command().get(0);
    boolean written =
        settings.templates().stream()
            .anyMatch(
                template ->
                    Path.of(template.to()).normalize().equals(Path.of(program).normalize()));
    return Optional.of(program)
        .filter(name -> !written && CommandLine.locate(name, settings.studyFolder()).isEmpty());
  }
}
