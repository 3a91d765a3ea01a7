package dev.sonde.app.views;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/** The dashboard's own files, and ECharts, from the class path. */
public final class DashboardAssets {
  public static final String PAGE = "index.html";
  static final String ECHARTS = "echarts.min.js";

  private DashboardAssets() {}

  public static Optional<String> read(String name) {
    String resource =
        name.equals(ECHARTS)
            ? "/META-INF/resources/webjars/echarts/5.3.1/dist/" + name
            : "/dashboard/" + name;
    try (InputStream bytes =
        name.matches("[a-z][a-z.-]*\\.(html|css|js|json)")
            ? DashboardAssets.class.getResourceAsStream(resource)
            : null) {
      return bytes == null
          ? Optional.empty()
          : Optional.of(new String(bytes.readAllBytes(), StandardCharsets.UTF_8))
              .map(
                  text ->
                      name.equals(OpenApiDocument.FILE) ? OpenApiDocument.completed(text) : text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
