package dev.sonde.engine.resume;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sonde.config.study.Study;
import dev.sonde.config.text.TextFormat;
import dev.sonde.model.space.Input;
import dev.sonde.simulators.pest.InstructionFile;
import dev.sonde.simulators.pest.PestTemplate;
import dev.sonde.simulators.program.CommandLine;
import dev.sonde.simulators.program.CommandSettings;
import dev.sonde.simulators.staging.PestTemplates;
import dev.sonde.store.StudyFolder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/** The files that make up a study's simulator, by a label, each with a digest of its content. */
public record SimulatorFiles(Map<String, String> digests) {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final long LARGEST_READ = 64 << 20;
  private static final int MOST_FILES = 10_000;
  private static final int PROBES = 100;
  private static final String TEMPLATE = "the template of ";
  private static final String INSTRUCTIONS = "the instructions for ";
  private static final String STUDY = "{study}/";

  static SimulatorFiles of(Study study) {
    return of(study, LARGEST_READ);
  }

  /** From the files' sizes and times alone, which is quick. */
  static SimulatorFiles stamps(Study study) {
    return of(study, -1);
  }

  private static SimulatorFiles of(Study study, long mostBytes) {
    Map<String, String> digests = new TreeMap<>();
    study
        .program()
        .ifPresent(
            settings -> {
              Path folder = settings.studyFolder();
              CommandLine.locate(settings.command().get(0), folder)
                  .ifPresent(
                      program -> add(digests, mostBytes, settings.command().get(0), program));
              settings.command().stream()
                  .filter(word -> word.startsWith(STUDY))
                  .map(word -> word.substring(STUDY.length()))
                  .filter(name -> Files.isRegularFile(folder.resolve(name)))
                  .forEach(name -> add(digests, mostBytes, name, folder.resolve(name)));
              settings
                  .files()
                  .forEach(
                      file -> add(digests, mostBytes, String.valueOf(file.getFileName()), file));
              settings
                  .templates()
                  .forEach(
                      template ->
                          add(digests, mostBytes, templateLabel(template.to()), template.from()));
              instructions(settings)
                  .forEach((label, file) -> add(digests, mostBytes, label, file.from()));
            });
    return new SimulatorFiles(digests);
  }

  /** What is allowed, but is seldom meant. */
  public static List<String> warnings(Study study) {
    return Stream.of(
            leftBehind(study).stream(),
            study.program().stream()
                .filter(any -> study.budget().runs() > 0)
                .flatMap(
                    settings ->
                        Stream.concat(
                            narrowSpaces(study, settings).stream(),
                            PlaceholderUse.warnings(study, settings).stream())),
            SeedUse.warning(study).stream())
        .flatMap(warnings -> warnings)
        .toList();
  }

  /** Inputs that a PEST template rounds to a few values. */
  private static List<String> narrowSpaces(Study study, CommandSettings settings) {
    PestTemplates templates = PestTemplates.read(settings, study.space().names());
    List<String> warnings = new ArrayList<>();
    for (Input input : study.space().inputs()) {
      PestTemplate.Space space = templates.narrowest().get(input.name());
      if (space != null && !input.isInteger() && input.category().isEmpty()) {
        long distinct =
            IntStream.range(0, PROBES)
                .mapToDouble(i -> input.fromUnit(i / (PROBES - 1.0)))
                .map(
                    value ->
                        templates
                            .rounded(Map.of(input.name(), value))
                            .getOrDefault(input.name(), value))
                .distinct()
                .count();
        if (2 * distinct < PROBES) {
          warnings.add(
              "Warning: %s:%d gives %s %d characters, which round it to about %s; move its markers apart."
                  .formatted(
                      space.file(),
                      space.line(),
                      input.name(),
                      space.width(),
                      TextFormat.count(distinct, "value")));
        }
      }
    }
    return warnings;
  }

  /** Arguments that name a file beside the study, which a run will not find in its own folder. */
  private static List<String> leftBehind(Study study) {
    return study.program().stream()
        .flatMap(
            settings ->
                settings.command().stream().skip(1).filter(word -> isLeftBehind(word, settings)))
        .map(
            word ->
                "Warning: %s is beside the study file, but each run starts in a new folder; write %s%s in the command, or list it under simulator.files."
                    .formatted(word, STUDY, word))
        .toList();
  }

  private static boolean isLeftBehind(String word, CommandSettings settings) {
    if (!word.matches("[\\p{L}\\p{N}_.][\\p{L}\\p{N}_./ -]*")) {
      return false;
    }
    Path name = Path.of(word).normalize();
    return Files.isRegularFile(settings.studyFolder().resolve(name))
        && settings.files().stream()
            .noneMatch(file -> name.startsWith(String.valueOf(file.getFileName())))
        && settings.resultFiles().noneMatch(result -> name.equals(Path.of(result).normalize()))
        && settings.templates().stream().noneMatch(template -> template.writes(word));
  }

  static String templateLabel(String target) {
    return TEMPLATE + target;
  }

  /** By label. Several may read one file. */
  static Map<String, InstructionFile> instructions(CommandSettings settings) {
    Map<String, InstructionFile> labelled = new TreeMap<>();
    Map<String, Integer> counts = new HashMap<>();
    for (InstructionFile instructions : settings.formats().instructions()) {
      int count = counts.merge(instructions.read(), 1, Integer::sum);
      labelled.put(
          INSTRUCTIONS + instructions.read() + (count == 1 ? "" : " (" + count + ")"),
          instructions);
    }
    return labelled;
  }

  /**
   * With the earlier digest of any file that is missing just now, as one is while an editor saves
   * it.
   */
  SimulatorFiles orElse(SimulatorFiles earlier) {
    Map<String, String> all = new TreeMap<>(earlier.digests);
    all.putAll(digests);
    return new SimulatorFiles(all);
  }

  /**
   * With the templates and instructions as they were, since the next start must refuse a change to
   * those.
   */
  SimulatorFiles withTemplatesOf(String json) {
    Map<String, String> mixed = new TreeMap<>(digests);
    JsonNode before = parse(json);
    mixed.replaceAll(
        (label, digest) ->
            label.startsWith(TEMPLATE) || label.startsWith(INSTRUCTIONS)
                ? before.path(label).asText(digest)
                : digest);
    return new SimulatorFiles(mixed);
  }

  String json() {
    return JSON.valueToTree(digests).toString();
  }

  List<String> changedSince(String json) {
    JsonNode before = parse(json);
    return digests.entrySet().stream()
        .filter(
            file ->
                before.has(file.getKey())
                    && !before.get(file.getKey()).asText().equals(file.getValue()))
        .map(Map.Entry::getKey)
        .toList();
  }

  private static JsonNode parse(String json) {
    try {
      return JSON.readTree(json);
    } catch (JsonProcessingException e) {
      throw new IllegalStateException("The journal's digests are not JSON.", e);
    }
  }

  private static void add(Map<String, String> digests, long mostBytes, String label, Path path) {
    try {
      CRC32 crc = new CRC32();
      long unread = mostBytes;
      for (Path file : filesUnder(path)) {
        long size = Files.size(file);
        unread -= size;
        // Past the limit, the time of a file stands in for its content.
        crc.update(
            (path.relativize(file)
                    + ":"
                    + size
                    + (unread < 0 ? Files.getLastModifiedTime(file) : ""))
                .getBytes(StandardCharsets.UTF_8));
        crc.update(unread < 0 ? new byte[0] : Files.readAllBytes(file));
      }
      digests.put(label, Long.toString(crc.getValue()));
    } catch (IOException | UncheckedIOException unreadable) {
      // A program may be executable without being readable; its changes then go unnoticed.
    }
  }

  /**
   * In order. A study folder among them is left out: it is no part of the simulator, and reading
   * its files would drop this process's locks on them.
   */
  private static List<Path> filesUnder(Path path) throws IOException {
    List<Path> entries = new ArrayList<>();
    Files.walkFileTree(
        path,
        Set.of(FileVisitOption.FOLLOW_LINKS),
        Integer.MAX_VALUE,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
            return StudyFolder.isAt(folder)
                ? FileVisitResult.SKIP_SUBTREE
                : visitFile(folder, attributes);
          }

          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            entries.add(file);
            return entries.size() < MOST_FILES
                ? FileVisitResult.CONTINUE
                : FileVisitResult.TERMINATE;
          }
        });
    return entries.stream().filter(Files::isRegularFile).sorted().toList();
  }
}
