package dev.sonde.app.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.IntNode;
import dev.sonde.goals.plugin.GoalPlugins;
import dev.sonde.goals.plugin.StatusField;
import dev.sonde.store.Run;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.List;
import java.util.Map;

/** The status in Prometheus's text format. */
final class PrometheusMetrics {
  /** By the key of the status, each gauge's name and help. */
  private static final Map<String, List<String>> GAUGES =
      Map.of(
          "slots", List.of("slots", "Slots here and on workers."),
          "utilisation", List.of("utilisation.ratio", "The share of slot time spent on runs."),
          "time_left", List.of("time.left.seconds", "The time that the study still needs."));

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

  private PrometheusMetrics() {}

  static String of(JsonNode status) {
    PrometheusMetrics metrics = new PrometheusMetrics();
    metrics.registry.config().commonTags("study", status.path("name").asText());
    for (String state : List.of("running", "interrupted", "done", "failed")) {
      metrics.gauge(
          "state",
          "1 for the state that the study is in.",
          IntNode.valueOf(status.path("state").asText().equals(state) ? 1 : 0),
          "state",
          state);
    }
    for (Run.Status kind : Run.Status.values()) {
      metrics.gauge(
          "runs",
          "Runs, by status.",
          status.path("runs").path(kind.label()),
          "status",
          kind.label());
    }
    metrics.gauge(
        "budget.runs", "The runs that sonde may start.", status.path("runs").path("budget"));
    status
        .path("outputs")
        .forEach(
            output ->
                metrics.gauge(
                    "q2",
                    "Leave-one-out Q2, by output.",
                    output.path("q2"),
                    "output",
                    output.path("name").asText()));
    GAUGES.forEach((key, gauge) -> metrics.gauge(gauge.get(0), gauge.get(1), status.path(key)));
    for (StatusField field : GoalPlugins.ofType(status.path("goal").asText()).statusFields()) {
      field
          .gaugeHelp()
          .ifPresent(help -> metrics.gauge(field.key(), help, status.path(field.key())));
    }
    try {
      return metrics.registry.scrape();
    } finally {
      metrics.registry.close();
    }
  }

  private void gauge(String name, String help, JsonNode value, String... tags) {
    if (value.isNumber()) {
      Gauge.builder("sonde." + name, value::doubleValue)
          .description(help)
          .tags(tags)
          .register(registry);
    }
  }
}
