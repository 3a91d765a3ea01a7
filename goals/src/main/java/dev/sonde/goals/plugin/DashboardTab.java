package dev.sonde.goals.plugin;

import java.util.function.Function;

/**
 * A goal's tab in the dashboard and the report.
 *
 * @param id names the tab's address {@code #<id>}, the route {@code views/<id>} of its data, and
 *     its script {@code dashboard/<id>.js}, which exports {@code goalView}
 * @param chartData gives records, lists and arrays, which are sent as JSON with snake_case keys
 */
public record DashboardTab(String id, String label, Function<AnsweredStudy, Object> chartData) {
  /**
   * The script whose {@code goalFigures} gives its charts to {@code sonde plot}. A goal need not
   * have one.
   */
  public String figures() {
    return id + "-figures.js";
  }

  public String script() {
    return id + ".js";
  }
}
