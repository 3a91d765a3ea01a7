package dev.sonde.app.views;

import dev.sonde.config.study.Study;
import dev.sonde.config.text.ChartNumbers;
import dev.sonde.goals.plugin.GoalPlugins;
import dev.sonde.model.space.Category;
import dev.sonde.model.space.Levels;
import dev.sonde.model.space.Scale;
import java.util.List;
import java.util.Map;

/**
 * What a study is: its inputs, outputs and settings. A category ranges over the indices of its
 * labels.
 */
final class StudyView {
  private StudyView() {}

  static Object of(Study study) {
    return Json.object(
        "name",
        study.name(),
        "goal",
        study.goalType(),
        "tab",
        GoalPlugins.of(study)
            .tab()
            .map(tab -> Json.object("id", tab.id(), "label", tab.label(), "script", tab.script()))
            .orElse(null),
        "correlated",
        !study.space().copula().isIndependent(),
        "inputs",
        study.space().inputs().stream()
            .map(
                input ->
                    Json.object(
                        "name",
                        input.name(),
                        "unit",
                        study.text().unit(input.name()),
                        "lower",
                        input.category().isPresent() ? 0 : input.lower(),
                        "upper",
                        input.category().map(own -> own.count() - 1.0).orElse(input.upper()),
                        "log",
                        input.scale() == Scale.LOG,
                        "integer",
                        input.isInteger(),
                        "levels",
                        input.levels().orElse(null) instanceof Levels.Listed listed
                            ? listed.values()
                            : null,
                        "labels",
                        input.category().map(Category::labels).orElse(null),
                        "median",
                        ChartNumbers.median(input)))
            .toList(),
        "outputs",
        named(study, study.outputNames()),
        "fields",
        named(study, study.fieldNames()),
        "settings",
        study.text().hocon());
  }

  private static List<Map<String, Object>> named(Study study, List<String> names) {
    return names.stream()
        .map(name -> Json.object("name", name, "unit", study.text().unit(name)))
        .toList();
  }
}
