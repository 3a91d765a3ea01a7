package dev.sonde.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sonde.app.views.Json;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A page in headless Chromium, by the three WebDriver requests that a benchmark needs. */
final class BrowserPage implements AutoCloseable {
  private static final List<String> OPTIONS =
      List.of(
          "--headless",
          "--disable-gpu",
          "--disable-quic",
          "--no-first-run",
          "--disable-background-networking",
          "--disable-component-update",
          "--disable-sync",
          "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
          "--window-size=1280,1600");

  private final HttpClient client = HttpClient.newHttpClient();
  private final Process driver;
  private final String session;

  BrowserPage() throws IOException, InterruptedException {
    int port = Launcher.freePort();
    driver = new ProcessBuilder("chromedriver", "--port=" + port).redirectErrorStream(true).start();
    var unused =
        driver
            .inputReader(StandardCharsets.UTF_8)
            .lines()
            .anyMatch(line -> line.contains("started successfully"));
    List<String> options =
        Stream.concat(
                OPTIONS.stream(),
                Stream.of("--no-sandbox")
                    .filter(any -> System.getProperty("user.name").equals("root")))
            .toList();
    String sessions = "http://127.0.0.1:%d/session".formatted(port);
    session =
        sessions
            + "/"
            + post(
                    sessions,
                    Map.of(
                        "capabilities",
                        Map.of(
                            "alwaysMatch",
                            Map.of(
                                "timeouts",
                                Map.of("script", 600_000),
                                "goog:chromeOptions",
                                Map.of("args", options)))))
                .path("sessionId")
                .asText();
  }

  void open(String address) throws IOException, InterruptedException {
    post(session + "/url", Map.of("url", address));
  }

  /** The body of an asynchronous function that returns a number. */
  double evaluate(String body) throws IOException, InterruptedException {
    return post(
            session + "/execute/async",
            Map.of(
                "script",
                "(async () => {%s})().then(arguments[0])".formatted(body),
                "args",
                List.of()))
        .asDouble();
  }

  private JsonNode post(String address, Object body) throws IOException, InterruptedException {
    HttpResponse<byte[]> response =
        client.send(
            HttpRequest.newBuilder(URI.create(address))
                .version(HttpClient.Version.HTTP_1_1)
                .POST(HttpRequest.BodyPublishers.ofString(Json.write(body)))
                .build(),
            HttpResponse.BodyHandlers.ofByteArray());
    JsonNode value = Json.readObject(response.body()).path("value");
    if (response.statusCode() != 200) {
      throw new IOException(value.path("message").asText());
    }
    return value;
  }

  @Override
  public void close() {
    driver.descendants().forEach(ProcessHandle::destroy);
    driver.destroy();
  }
}
