package dev.sonde.config.simulator;

import dev.sonde.config.hocon.Choices;
import dev.sonde.config.hocon.Section;
import dev.sonde.config.hocon.Setting;
import dev.sonde.config.study.Study;
import dev.sonde.simulators.dakota.AnalysisDriver;
import dev.sonde.simulators.dakota.DakotaResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/** Reads {@code simulator.format}, and the keys that go with a Dakota driver. */
final class DakotaReader {
  private static final List<String> KEYS =
      List.of("parameters-file", "results-file", "verbatim", "analysis-components");

  private DakotaReader() {}

  static Optional<AnalysisDriver> read(
      Section block, List<String> outputs, List<Study.Field> fields, SourceReader sources) {
    Optional<Setting> format = block.optional("format");
    if (format.isEmpty()) {
      KEYS.forEach(
          key ->
              block.rejectIfGiven(
                  key, "is for a Dakota driver; add format = dakota, or remove it."));
      return Optional.empty();
    }
    boolean aprepro =
        format
            .get()
            .choice(Choices.words("dakota", "dakota-aprepro"))
            .filter("dakota-aprepro"::equals)
            .isPresent();
    String parameters =
        block.optional("parameters-file").flatMap(Setting::runFile).orElse("params.in");
    String results = block.optional("results-file").flatMap(Setting::runFile).orElse("results.out");
    return Optional.of(
        new AnalysisDriver(
            aprepro,
            parameters,
            results,
            block.optional("verbatim").flatMap(Setting::flag).orElse(false),
            block.list("analysis-components").stream().flatMap(s -> s.line().stream()).toList(),
            responses(outputs, fields, sources)));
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
