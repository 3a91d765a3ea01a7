package dev.sonde.app.views;

import dev.sonde.goals.plugin.GoalPlugins;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Base64;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * The dashboard as one file that needs no server: its modules come by an import map, and its data
 * by their addresses.
 */
public final class HtmlReport {

  private static final Pattern IMPORT =
      Pattern.compile("(from\\s*|import\\s*)\"\\./([a-z-]+\\.js)\"");
  private static final Pattern LINK = Pattern.compile("(href|src)=\"assets/([a-z.-]+)\"");

  private final Map<String, String> modules = new TreeMap<>();

  private HtmlReport() {}

  /** Writes the report, and replaces an older one atomically. */
  public static void write(ViewBundle views, Path file) throws IOException {
    String html = new HtmlReport().html(views);
    if (Files.exists(file) && !Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
      Files.writeString(file, html);
    } else {
      Files.move(
          Files.writeString(file.resolveSibling(file.getFileName() + ".new"), html),
          file,
          StandardCopyOption.ATOMIC_MOVE);
    }
  }

  private String html(ViewBundle views) {
    GoalPlugins.of(views.study()).tab().ifPresent(tab -> addModule(tab.script()));
    String page =
        LINK.matcher(asset(DashboardAssets.PAGE))
            .replaceAll(link -> link.group(1) + "=\"" + inline(link.group(2)) + "\"");
    // Only a < can end a script element early, so the data have theirs escaped.
    String head =
        "<script type=\"importmap\">%s</script>\n<script type=\"application/json\" id=\"report\">%s</script>\n"
            .formatted(
                Json.write(Map.of("imports", modules)), views.json().replace("<", "\\u003c"));
    int first = page.indexOf("<script");
    return page.substring(0, first) + head + page.substring(first);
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
