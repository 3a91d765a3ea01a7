package dev.sonde.engine.resume;

import dev.sonde.config.study.Study;
import dev.sonde.simulators.pest.PestTemplate;
import dev.sonde.simulators.program.CommandLine;
import dev.sonde.simulators.program.CommandSettings;
import dev.sonde.simulators.program.InputTemplate;
import dev.sonde.simulators.program.Placeholders;
import dev.sonde.simulators.staging.PestTemplates;
import dev.sonde.simulators.text.MessageExcerpts;
import dev.sonde.simulators.text.TextEncoding;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Which placeholders a study's command and templates have, and whether they fit its inputs. */
final class PlaceholderUse {
  private static final int NAMES_SHOWN = 5;
  private static final int LARGEST_SCRIPT = 1 << 20;

  private PlaceholderUse() {}

  static List<String> warnings(Study study, CommandSettings program) {
    Set<String> known = new HashSet<>(study.space().names());
    known.addAll(List.of("run", "study", Placeholders.SEED));
    program.formats().dakota().ifPresent(driver -> known.addAll(driver.placeholders().keySet()));
    List<String> warnings = new ArrayList<>();
    BiConsumer<Object, Stream<String>> check =
        (place, names) -> {
          List<String> unknown =
              names
                  .filter(name -> !known.contains(name))
                  .map("{%s}"::formatted)
                  .distinct()
                  .toList();
          if (!unknown.isEmpty()) {
            warnings.add(
                "Warning: %s has %s, which %s; the simulator gets that text as it stands. Correct it, unless it is the program's own."
                    .formatted(
                        place,
                        MessageExcerpts.firstOf(unknown, NAMES_SHOWN),
                        unknown.size() == 1 ? "is no input" : "are no inputs"));
          }
        };
    // A word with spaces in it is a script, and its braces are its own.
    check.accept(
        "the command",
        program.command().stream()
            .filter(word -> word.matches("[^\\s{]\\S*"))
            .flatMap(word -> Placeholders.namesIn(word).stream()));
    program
        .templates()
        .forEach(
            template ->
                check.accept(
                    template.from().getFileName(), Placeholders.namesIn(text(template)).stream()));
    Set<String> filled = in(program);
    filled.addAll(PestTemplates.read(program, study.space().names()).narrowest().keySet());
    List<String> unused =
        study.space().names().stream().filter(name -> !filled.contains(name)).toList();
    if (!unused.isEmpty() && program.formats().dakota().isEmpty() && !mayReadInputsFile(program)) {
      warnings.add(
          "Warning: %s %s in no placeholder, so the simulator gets %s only if it reads inputs.json. Otherwise put {%s} in the command or a template."
              .formatted(
                  MessageExcerpts.firstOf(unused, NAMES_SHOWN),
                  unused.size() == 1 ? "is" : "are",
                  unused.size() == 1 ? "it" : "them",
                  unused.get(0)));
    }
    return warnings;
  }

  /** Those of the command and the templates. */
  static Set<String> in(CommandSettings program) {
    return Stream.concat(
            program.command().stream(), program.templates().stream().map(PlaceholderUse::text))
        .flatMap(text -> Placeholders.namesIn(text).stream())
        .collect(Collectors.toCollection(HashSet::new));
  }

  /** Whether the command, or a script that it may run, names that file. */
  private static boolean mayReadInputsFile(CommandSettings program) {
    Path folder = program.studyFolder();
    Stream<Path> scripts =
        Stream.of(
                CommandLine.locate(program.command().get(0), folder).stream(),
                program.command().stream()
                    .filter(word -> word.startsWith("{study}/"))
                    .map(word -> Path.of(word.replace("{study}", folder.toString()))),
                program.files().stream(),
                program.templates().stream().map(InputTemplate::from))
            .flatMap(paths -> paths);
    return Stream.concat(
            program.command().stream(),
            scripts
                .filter(
                    file -> Files.isRegularFile(file) && file.toFile().length() < LARGEST_SCRIPT)
                .map(PlaceholderUse::text))
        .anyMatch(text -> text.contains("inputs.json"));
  }

  /** Empty for a template that has gone, or is PEST's, which has no placeholders. */
  private static String text(InputTemplate template) {
    try {
      return PestTemplate.isTemplate(template.from()) ? "" : text(template.from());
    } catch (IOException gone) {
      return "";
    }
  }

  private static String text(Path file) {
    try {
      byte[] content = Files.readAllBytes(file);
      return new String(content, TextEncoding.of(new ByteArrayInputStream(content)));
    } catch (IOException unreadable) {
      return "";
    }
  }
}
