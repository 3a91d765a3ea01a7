package dev.sonde.engine.resume;

import dev.sonde.config.study.Study;
import dev.sonde.simulators.Coupling;
import dev.sonde.simulators.dakota.AnalysisDriver;
import dev.sonde.simulators.dakota.DakotaResponse;
import dev.sonde.simulators.pest.InstructionFile;
import dev.sonde.simulators.program.CommandSettings;
import dev.sonde.simulators.program.FileFormats;
import dev.sonde.simulators.program.FixedParameter;
import dev.sonde.simulators.program.InputTemplate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** How a study's simulator differs from the one that made its runs, a sentence each. */
final class SimulatorChanges {
  private SimulatorChanges() {}

  /** {@code edited} are the labels of the files that have changed. */
  static List<String> between(Study before, Study now, List<String> edited) {
    if (now.simulation().isEmpty() || before.simulation().isEmpty()) {
      return now.simulation().equals(before.simulation())
          ? List.of()
          : List.of("simulator was added or removed.");
    }
    Coupling was = before.simulation().get().coupling();
    Coupling is = now.simulation().get().coupling();
    if (was.program().isPresent() && is.program().isPresent()) {
      return ofProgram(was.program().get(), is.program().get(), edited);
    }
    if (!was.getClass().equals(is.getClass())) {
      return List.of("simulator.type was another.");
    }
    return was.identity().entrySet().stream()
        .filter(key -> !key.getValue().equals(is.identity().get(key.getKey())))
        .map(key -> "%s was %s.".formatted(key.getKey(), key.getValue()))
        .toList();
  }

  private static List<String> ofProgram(
      CommandSettings was, CommandSettings is, List<String> edited) {
    List<String> changes = new ArrayList<>();
    if (!is.command().equals(was.command())) {
      changes.add("simulator.command was \"%s\".".formatted(String.join(" ", was.command())));
    }
    Map<String, String> sources = sources(is);
    sources(was)
        .forEach(
            (name, source) -> {
              if (!sources.getOrDefault(name, source).equals(source)) {
                changes.add(
                    "outputs.%s was read from %s; give the new one a name of its own."
                        .formatted(name, source));
              }
            });
    Map<String, String> keys = keys(is.formats());
    keys(was.formats())
        .forEach(
            (key, value) -> {
              if (!keys.getOrDefault(key, value).equals(value)) {
                changes.add("%s was %s.".formatted(key, value));
              }
            });
    Map<String, InstructionFile> instructions = SimulatorFiles.instructions(is);
    SimulatorFiles.instructions(was)
        .forEach(
            (label, old) -> {
              InstructionFile now = instructions.get(label);
              if (now == null
                  || edited.contains(label)
                  || !now.dialect().equals(old.dialect())
                  || !now.delimiters().equals(old.delimiters())) {
                changes.add(
                    "simulator.instructions: %s %s."
                        .formatted(label, now == null ? "are gone" : "have changed"));
              }
            });
    if (!targets(is.templates()).equals(targets(was.templates()))) {
      changes.add("simulator.templates wrote %s.".formatted(targets(was.templates())));
    }
    targets(is.templates()).stream()
        .map(SimulatorFiles::templateLabel)
        .filter(edited::contains)
        .forEach(label -> changes.add("simulator.templates: " + label + " has another text."));
    return changes;
  }

  /** By output, where its value comes from. */
  private static Map<String, String> sources(CommandSettings settings) {
    FileFormats formats = settings.formats();
    Map<String, String> sources = new TreeMap<>();
    for (String output : settings.outputs()) {
      sources.put(
          output,
          formats.instructions().isEmpty()
              ? "outputs.json or standard output"
              : "the observation " + InstructionFile.fold(formats.label(output)));
    }
    settings
        .fields()
        .forEach(field -> sources.put(field.name(), field.file().orElse("outputs.json")));
    List<DakotaResponse> responses =
        formats.dakota().map(AnalysisDriver::responses).orElse(List.of());
    for (int i = 0; i < responses.size(); i++) {
      DakotaResponse response = responses.get(i);
      // Numbers and fields are counted apart, since a new number comes before every field.
      long place =
          responses.subList(0, i + 1).stream()
              .filter(other -> other.length().isPresent() == response.length().isPresent())
              .count();
      sources.put(
          response.name(),
          "the driver's %s %d, %s"
              .formatted(
                  response.length().isPresent() ? "field" : "response",
                  place,
                  response.descriptor()));
    }
    formats
        .extractions()
        .forEach((name, extraction) -> sources.put(name, extraction.description()));
    return sources;
  }

  /** By key, what decides the inputs that a run is given. */
  private static Map<String, String> keys(FileFormats formats) {
    Map<String, String> keys = new TreeMap<>();
    keys.put(
        "simulator.format",
        formats.dakota().map(driver -> driver.format().label()).orElse("not set"));
    keys.put(
        "simulator.constants",
        formats.constants().stream().map(FixedParameter::description).toList().toString());
    formats
        .parameters()
        .forEach(input -> keys.put("inputs." + input.name() + ".alias", input.label()));
    formats
        .dakota()
        .ifPresent(
            driver -> {
              keys.put("simulator.analysis-components", driver.components().toString());
              keys.put("simulator.parameters-file", driver.parametersFile());
              keys.put("simulator.results-file", driver.resultsFile());
              keys.put("simulator.verbatim", Boolean.toString(driver.verbatim()));
              // Many drivers take their variables by position.
              keys.put("The order of the driver's variables", formats.driverVariables().toString());
            });
    return keys;
  }

  private static List<String> targets(List<InputTemplate> templates) {
    return templates.stream().map(InputTemplate::to).sorted().toList();
  }
}
