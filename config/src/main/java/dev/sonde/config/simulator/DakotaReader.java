package dev.sonde.config.simulator;

import dev.sonde.config.hocon.Section;
import dev.sonde.config.hocon.Setting;
import dev.sonde.config.study.Study;
import dev.sonde.simulators.dakota.AnalysisDriver;
import dev.sonde.simulators.dakota.DakotaResponse;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads {@code simulator.format}, and the keys that go with a Dakota driver. */
final class DakotaReader {
  private static final List<String> KEYS =
      List.of(
          "parameters-file", "results-file", "verbatim", "analysis-components", "variable-order");
  private static final Map<String, AnalysisDriver.Format> FORMATS =
      new TreeMap<>(
          Stream.of(AnalysisDriver.Format.values())
              .collect(Collectors.toMap(AnalysisDriver.Format::label, format -> format)));

  private DakotaReader() {}

  /** {@code variables} has the descriptor of each input and constant, by its name. */
  static Optional<AnalysisDriver> read(
      Section block,
      Map<String, String> variables,
      List<String> outputs,
      List<Study.Field> fields,
      SourceReader sources) {
    Optional<Setting> format = block.optional("format");
    if (format.isEmpty()) {
      KEYS.forEach(
          key ->
              block.rejectIfGiven(
                  key, "is for a Dakota driver; add format = dakota, or remove it."));
      return Optional.empty();
    }

    String parameters =
        block.optional("parameters-file").flatMap(Setting::runFile).orElse("params.in");
    String results = block.optional("results-file").flatMap(Setting::runFile).orElse("results.out");
    return Optional.of(
        new AnalysisDriver(
            format.get().choice(FORMATS).orElse(AnalysisDriver.Format.STANDARD),
            block
                .optional("variable-order")
                .map(key -> variableOrder(key, variables))
                .orElse(List.of()),
            parameters,
            results,
            block.optional("verbatim").flatMap(Setting::flag).orElse(false),
            block.list("analysis-components").stream().flatMap(s -> s.line().stream()).toList(),
            responses(outputs, fields, sources)));
  }

  /** The descriptors in the order given, which must have each input and constant once. */
  private static List<String> variableOrder(Setting key, Map<String, String> variables) {
    var order = new LinkedHashSet<String>();
    boolean allKnown = true;
    for (Setting item : key.list()) {
      Optional<String> descriptor = item.oneOf(List.copyOf(variables.keySet())).map(variables::get);
      allKnown &= descriptor.isPresent();
      if (descriptor.isPresent() && !order.add(descriptor.get())) {
        item.reject(
            "has %s twice; list each input and constant once.".formatted(item.value().unwrapped()));
      }
    }
    List<String> missing =
        variables.keySet().stream().filter(name -> !order.contains(variables.get(name))).toList();
    if (allKnown && !missing.isEmpty()) {
      key.reject(
          "lacks %s; list every input and constant, in the order that the driver reads them."
              .formatted(String.join(", ", missing)));
    }
    return List.copyOf(order);
  }

  /** The responses to ask the driver for, in Dakota's order: the scalars, then the fields. */
  private static List<DakotaResponse> responses(
      List<String> outputs, List<Study.Field> fields, SourceReader sources) {
    Set<String> extracted = sources.extractions().keySet();
    var responses = new ArrayList<DakotaResponse>();
    outputs.stream()
        .filter(name -> !extracted.contains(name))
        .forEach(
            name ->
                responses.add(new DakotaResponse(name, sources.label(name), OptionalInt.empty())));
    for (Study.Field field : fields) {
      if (field.file().isEmpty() && !extracted.contains(field.name())) {
        if (field.shape().isEmpty()) {
          sources.reject(
              field.name(),
              "has no length to ask the driver for; add one, as in shape = [100], or name its file.");
        }
        responses.add(
            new DakotaResponse(
                field.name(),
                sources.label(field.name()),
                field.shape().stream().mapToInt(size -> size).reduce((a, b) -> a * b)));
      }
    }
    return responses;
  }
}
