package dev.sonde.app.views;

import dev.sonde.app.status.PendingRuns;
import dev.sonde.config.study.Study;
import dev.sonde.config.text.TextFormat;
import dev.sonde.engine.ComputeThreads;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.goals.plugin.GoalPlugins;
import dev.sonde.store.Run;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * The dashboard as one file that needs no server: its modules come by an import map, and its data
 * by their addresses.
 */
public final class HtmlReport {
  /** Sensitivity and maps are costly, so they are drawn for only this many outputs. */
  private static final int MOST_COSTLY_OUTPUTS = 8;

  private static final int MOST_OUTPUTS = 50;
  private static final Pattern IMPORT =
      Pattern.compile("(from\\s*|import\\s*)\"\\./([a-z-]+\\.js)\"");
  private static final Pattern LINK = Pattern.compile("(href|src)=\"assets/([a-z.-]+)\"");

  private final StudyReadModel readModel;
  private final Map<String, Object> data = new LinkedHashMap<>();
  private final Map<String, String> modules = new TreeMap<>();

  private HtmlReport(StudyReadModel readModel) {
    this.readModel = readModel;
  }

  /** Writes the report, and replaces an older one atomically. */
  public static void write(StoredStudy stored, boolean inUse, Path file) throws IOException {
    String html;
    try (ComputeThreads threads = new ComputeThreads()) {
      html = new HtmlReport(new StudyReadModel(stored, inUse, threads)).html();
    }
    if (Files.exists(file) && !Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
      Files.writeString(file, html);
    } else {
      Files.move(
          Files.writeString(file.resolveSibling(file.getFileName() + ".new"), html),
          file,
          StandardCopyOption.ATOMIC_MOVE);
    }
  }

  private String html() {
    gather();
    String page =
        LINK.matcher(asset(DashboardAssets.PAGE))
            .replaceAll(link -> link.group(1) + "=\"" + inline(link.group(2)) + "\"");
    // Only a < can end a script element early, so the data have theirs escaped.
    String head =
        "<script type=\"importmap\">%s</script>\n<script type=\"application/json\" id=\"report\">%s</script>\n"
            .formatted(
                Json.write(Map.of("imports", modules)), Json.write(data).replace("<", "\\u003c"));
    int first = page.indexOf("<script");
    return page.substring(0, first) + head + page.substring(first);
  }

  private void gather() {
    Study study = readModel.study();
    List<Run> runs = readModel.stored().runs();
    data.put("written", TextFormat.time(Instant.now()));
    PendingRuns pending = PendingRuns.of(readModel.stored());
    data.put("api/v1/status", readModel.status(pending).data());
    data.put("views/runs", RunViews.latest(study, runs, pending));
    runs.stream()
        .filter(run -> !run.errorOutput().isEmpty())
        .forEach(
            run -> data.put("api/v1/runs/" + run.number(), RunViews.inFull(study, run, pending)));
    add("study", "", 0);
    GoalPlugins.of(study)
        .tab()
        .ifPresent(
            tab -> {
              add(tab.id(), "", 0);
              addModule(tab.script());
            });
    List<String> measures =
        study.space().copula().isIndependent() ? List.of("sobol", "shapley") : List.of("shapley");
    for (int j = 0; j < Math.min(MOST_OUTPUTS, study.outputs().size()); j++) {
      add("emulator", "output", j);
      add("slices", "output", j);
      for (String measure : j < MOST_COSTLY_OUTPUTS ? measures : List.<String>of()) {
        add(measure, "output", j);
      }
    }
    for (int j = 0; j < Math.min(MOST_COSTLY_OUTPUTS, study.fields().size()); j++) {
      add("field", "field", j);
      add("field-probability", "field", j);
      for (String measure : measures) {
        add("field-" + measure, "field", j);
      }
    }
  }

  private void add(String view, String key, int index) {
    String address = "views/" + view + (key.isEmpty() ? "" : "?" + key + "=" + index);
    try {
      data.put(address, Views.of(readModel, view, Map.of(key, "" + index)));
    } catch (NoResultsYetException e) {
      data.put(
          address, Json.object("error", Json.object("type", "NotYet", "message", e.getMessage())));
    }
  }

  private void addModule(String name) {
    // The empty entry ends the recursion if modules import each other.
    if (modules.putIfAbsent(name, "") == null) {
      modules.put(name, inline(name));
    }
  }

  /**
   * A file as a data URL. A module at such a URL has no folder, so its imports are rewritten to the
   * bare names of the import map.
   */
  private String inline(String name) {
    String text = asset(name);
    if (name.endsWith(".js") && !name.equals(DashboardAssets.ECHARTS)) {
      text =
          IMPORT
              .matcher(text)
              .replaceAll(
                  found -> {
                    addModule(found.group(2));
                    return "$1\"$2\"";
                  });
    }
    return "data:text/%s;charset=utf-8;base64,%s"
        .formatted(
            name.endsWith(".css") ? "css" : "javascript",
            Base64.getEncoder().encodeToString(text.getBytes(StandardCharsets.UTF_8)));
  }

  private static String asset(String name) {
    return DashboardAssets.read(name)
        .orElseThrow(() -> new IllegalStateException("The dashboard has no " + name));
  }
}
