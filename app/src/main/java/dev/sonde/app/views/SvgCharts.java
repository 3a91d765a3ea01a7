package dev.sonde.app.views;

import dev.sonde.goals.plugin.DashboardTab;
import dev.sonde.goals.plugin.GoalPlugins;
import java.util.HashSet;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.mozilla.javascript.Context;
import org.mozilla.javascript.Function;
import org.mozilla.javascript.LambdaFunction;
import org.mozilla.javascript.Scriptable;
import org.mozilla.javascript.Undefined;

/**
 * Draws the dashboard's charts as SVG with the dashboard's own scripts, so that a figure is what
 * the page shows. They run in Rhino, and can reach no Java.
 */
public final class SvgCharts {
  private static final Pattern IMPORT =
      Pattern.compile("(?m)^import (\\{[^}]*}) from \"\\./([a-z-]+\\.js)\";");
  private static final Pattern EXPORT =
      Pattern.compile("(?m)^export (?=(?:function|const) (\\w+))");

  /** What ECharts expects of any host. */
  private static final String HOST =
      "var global = this, modules = {}, setTimeout = function () {}, clearTimeout = setTimeout;";

  private final Context context;
  private final Scriptable scope;
  private final Set<String> loaded = new HashSet<>();

  private SvgCharts(Context context) {
    this.context = context;
    context.setInterpretedMode(
        true); // ECharts is one function, and too long for the JVM's bytecode.
    scope = context.initSafeStandardObjects();
    evaluate(HOST, "host");
    evaluate(DashboardAssets.read(DashboardAssets.ECHARTS).orElseThrow(), DashboardAssets.ECHARTS);
  }

  /** {@code each} gets a chart's name, which suits a file but may repeat, and its SVG. */
  public static void draw(ViewBundle views, BiConsumer<String, String> each) {
    try (Context context = Context.enter()) {
      SvgCharts charts = new SvgCharts(context);
      String goal =
          GoalPlugins.of(views.study())
              .tab()
              .map(DashboardTab::figures)
              .filter(script -> DashboardAssets.read(script).isPresent())
              .map(script -> charts.load(script) + ".goalFigures")
              .orElse("null");
      Function plot =
          (Function)
              charts.evaluate(
                  "(json, write) => %s.plot(JSON.parse(json), %s, write)"
                      .formatted(charts.load("plots.js"), goal),
                  "plot");
      LambdaFunction write =
          new LambdaFunction(
              charts.scope,
              2,
              (inner, scope, self, arguments) -> {
                each.accept(Context.toString(arguments[0]), Context.toString(arguments[1]));
                return Undefined.instance;
              });
      plot.call(context, charts.scope, charts.scope, new Object[] {views.json(), write});
    }
  }

  /**
   * Returns an expression for its exports. Rhino has no modules, and its const is not scoped to a
   * block.
   */
  private String load(String name) {
    String exports = "modules['" + name + "']";
    if (loaded.add(name)) {
      String text = DashboardAssets.read(name).orElseThrow();
      String names =
          EXPORT
              .matcher(text)
              .results()
              .map(found -> found.group(1))
              .collect(Collectors.joining(", "));
      String linked =
          IMPORT.matcher(text).replaceAll(found -> "let $1 = " + load(found.group(2)) + ";");
      String body =
          EXPORT.matcher(linked).replaceAll("").replaceAll("\\bconst (?=[\\w\\[{])", "let ");
      evaluate(
          "%s = (function () { %s\nreturn { %s }; })();".formatted(exports, body, names), name);
    }
    return exports;
  }

  private Object evaluate(String script, String name) {
    return context.evaluateString(scope, script, name, 1, null);
  }
}
