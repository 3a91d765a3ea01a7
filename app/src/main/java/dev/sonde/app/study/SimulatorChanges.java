package dev.sonde.app.study;

import dev.sonde.config.Study;
import dev.sonde.simulators.Coupling;
import dev.sonde.simulators.command.CommandSettings;
import dev.sonde.simulators.command.Constant;
import dev.sonde.simulators.command.Formats;
import dev.sonde.simulators.command.Parameter;
import dev.sonde.simulators.command.Template;
import dev.sonde.simulators.dakota.Driver;
import dev.sonde.simulators.dakota.Response;
import dev.sonde.simulators.pest.Instructions;
import java.util.ArrayList;
import java.util.Comparator;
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
    Map<String, Instructions> instructions = SimulatorFiles.instructions(is);
    SimulatorFiles.instructions(was)
        .forEach(
            (label, old) -> {
              Instructions now = instructions.get(label);
              if (now == null
                  || edited.contains(label)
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
    Formats formats = settings.formats();
    Map<String, String> sources = new TreeMap<>();
    for (String output : settings.outputs()) {
      sources.put(
          output,
          formats.instructions().isEmpty()
              ? "outputs.json or standard output"
              : "the observation " + Instructions.fold(formats.label(output)));
    }
    settings
        .fields()
        .forEach(field -> sources.put(field.name(), field.file().orElse("outputs.json")));
    List<Response> responses = formats.dakota().map(Driver::responses).orElse(List.of());
    for (int i = 0; i < responses.size(); i++) {
      Response response = responses.get(i);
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
  private static Map<String, String> keys(Formats formats) {
    Map<String, String> keys = new TreeMap<>();
    keys.put(
        "simulator.format",
        formats
            .dakota()
            .map(driver -> driver.aprepro() ? "dakota-aprepro" : "dakota")
            .orElse("not set"));
    keys.put(
        "simulator.constants",
        formats.constants().stream().map(Constant::description).toList().toString());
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
              keys.put(
                  "The order of the driver's variables",
                  formats.parameters().stream()
                      .sorted(Comparator.comparing(Parameter::whole))
                      .map(Parameter::name)
                      .toList()
                      .toString());
            });
    return keys;
  }

  private static List<String> targets(List<Template> templates) {
    return templates.stream().map(Template::to).sorted().toList();
  }
}
