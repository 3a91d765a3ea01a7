package dev.sonde.app.study;

import dev.sonde.config.Study;
import dev.sonde.simulators.Coupling;
import dev.sonde.simulators.command.CommandSettings;
import dev.sonde.simulators.command.FieldSource;
import dev.sonde.simulators.command.Template;
import java.util.ArrayList;
import java.util.List;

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
    for (FieldSource field : was.fields()) {
      if (is.fields().stream()
          .anyMatch(now -> now.name().equals(field.name()) && !now.equals(field))) {
        changes.add(
            "outputs.%s was read from %s; give the new one a name of its own."
                .formatted(field.name(), field.file().orElse("outputs.json")));
      }
    }
    if (!targets(is.templates()).equals(targets(was.templates()))) {
      changes.add("simulator.templates wrote %s.".formatted(targets(was.templates())));
    }
    targets(is.templates()).stream()
        .map(SimulatorFiles::templateLabel)
        .filter(edited::contains)
        .forEach(label -> changes.add("simulator.templates: " + label + " has another text."));
    return changes;
  }

  private static List<String> targets(List<Template> templates) {
    return templates.stream().map(Template::to).sorted().toList();
  }
}
