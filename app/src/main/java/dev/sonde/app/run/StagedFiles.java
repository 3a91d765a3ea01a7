package dev.sonde.app.run;

import dev.sonde.simulators.pest.InstructionFile;
import dev.sonde.simulators.program.CommandLine;
import dev.sonde.simulators.program.CommandSettings;
import dev.sonde.simulators.program.InputTemplate;
import dev.sonde.simulators.text.TextEncoding;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a worker needs of a study's program. */
record StagedFiles(CommandSettings settings) {
  /** With what follows it, which may hold the next one. No path is longer on macOS. */
  private static final Pattern STUDY = Pattern.compile("(?<!\\$)\\{study}/(?=(.{0,1024}))");

  private static final Pattern END_OF_NAME = Pattern.compile("[\\s\"'`,;:|&<>)\\]}]|$");

  /**
   * The files that the study names. A program that is installed, on the PATH or at an absolute
   * path, is not among them.
   */
  List<Path> paths() throws IOException {
    String program = settings.command().get(0);
    List<String> texts = new ArrayList<>(settings.command());
    for (InputTemplate template : settings.templates()) {
      byte[] bytes = Files.readAllBytes(template.from());
      texts.add(new String(bytes, TextEncoding.of(new ByteArrayInputStream(bytes))));
    }
    return Stream.of(
            beside(program).filter(path -> !program.startsWith("/")).stream(),
            texts.stream()
                .flatMap(text -> STUDY.matcher(text).results())
                .flatMap(found -> longestName(found.group(1)).stream()),
            settings.files().stream(),
            settings.templates().stream().map(InputTemplate::from),
            settings.formats().instructions().stream().map(InstructionFile::from))
        .flatMap(paths -> paths)
        .map(Path::normalize)
        .distinct()
        .toList();
  }

  /** A name may have blanks in it, so only the disk can tell where it ends. */
  private Optional<Path> longestName(String text) {
    return END_OF_NAME
        .matcher(text)
        .results()
        .flatMap(end -> beside(text.substring(0, end.start())).stream())
        .reduce((shorter, longer) -> longer);
  }

  private Optional<Path> beside(String name) {
    try {
      return Optional.of(Path.of(settings.studyFolder().toString(), name)).filter(Files::exists);
    } catch (InvalidPathException e) {
      return Optional.empty();
    }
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
