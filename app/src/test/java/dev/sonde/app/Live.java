package dev.sonde.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sonde.app.cli.SondeCommand;
import dev.sonde.app.terminal.Terminal;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;

/** A study that runs and serves in this JVM, and whose runs end only when the test lets them. */
final class Live implements AutoCloseable {
  static final String MARKUP = "</script><img src=x onerror=alert(1)>";

  /** Run 3 fails. */
  private static final String SIMULATOR =
      """
      until [ -e "$1/allow-$2" ] || [ -e "$1/allow-all" ]; do [ -d "$1" ] || exit 1; sleep 0.05; done
      if [ "$2" = 3 ]; then echo 'diverged %s' >&2; exit 7; fi
      LC_ALL=C awk -v a="$3" -v b="$4" 'BEGIN {
        printf "y %%.12g\\nz %%.12g\\n", a + b * b, 2 * a - b
        for (i = 1; i <= 12; i++) { print a * i + b * b * (12 - i) > "map.txt"; print sin(a * i / 4) + b > "profile.txt" }
      }'
      """
          .formatted(MARKUP);

  private static final String STUDY =
      """
      name = pond
      inputs = [{ name = a, range = [0, 1], unit = "%s" }, { name = b, range = [0, 1] }]
      outputs = [{ name = y, unit = m }, { name = z }]
      simulator { command = [sh, "{study}/pond.sh", "{study}", "{run}", "{a}", "{b}"], slots = 2 }
      emulator { kernel = matern52, trend = linear, inference = map, warp = none, transform = none }
      budget { runs = 40, initial = 14 }
      """
          .formatted(MARKUP);

  final Path dir;
  final URI address;
  private final Path folder;
  private final StringWriter printed = new StringWriter();
  private final HttpClient client = HttpClient.newHttpClient();
  private final CompletableFuture<Integer> exit = new CompletableFuture<>();

  /** {@code settings} are added to the study file. */
  Live(Path folder, String settings, String... options) throws IOException {
    this.folder = folder;
    dir = folder.resolve("pond.sonde");
    Files.writeString(folder.resolve("pond.sh"), SIMULATOR);
    Path study = Files.writeString(folder.resolve("study.conf"), STUDY + settings);
    String[] arguments =
        Stream.concat(
                Stream.of("run", "" + study, "--dir", "" + dir, "--port", "0"), Stream.of(options))
            .toArray(String[]::new);
    new Thread(
            () ->
                exit.complete(
                    SondeCommand.execute(
                        new Terminal(
                            new PrintWriter(new StringWriter()), new PrintWriter(printed), 0),
                        arguments)))
        .start();
    patiently().until(() -> exit.isDone() || printed().contains("Dashboard: "));
    Matcher found = Pattern.compile("Dashboard: (\\S+)").matcher(printed());
    assertThat(found.find()).as(printed()).isTrue();
    address = URI.create(found.group(1));
  }

  static ConditionFactory patiently() {
    return await().pollInSameThread().atMost(Duration.ofSeconds(90));
  }

  /** Lets the runs up to this one end. */
  void allow(int last) throws IOException {
    for (int run = 1; run <= last; run++) {
      Files.writeString(folder.resolve("allow-" + run), "");
    }
  }

  /** Until the first 14 runs are fitted, and two more are out. */
  void learn() throws IOException {
    allow(14);
    patiently()
        .until(
            () ->
                status().at("/runs/succeeded").asInt() == 13
                    && status().at("/runs/running").asInt() == 2
                    && get("views/emulator").json().path("loo").size() == 13
                    && status().at("/outputs/0/q2").asDouble() > 0.99);
  }

  String printed() {
    return printed.toString();
  }

  String token() throws IOException {
    return Files.readString(dir.resolve("token"));
  }

  JsonNode status() throws Exception {
    return get("api/v1/status").json();
  }

  record Reply(int status, String body) {
    JsonNode json() throws IOException {
      return new ObjectMapper().readTree(body);
    }

    JsonNode ok() throws IOException {
      assertThat(status).as(body).isEqualTo(200);
      return json();
    }

    /** The message of a JSON error. */
    String refused(int expected) throws IOException {
      assertThat(status).as(body).isEqualTo(expected);
      return json().at("/error/message").asText();
    }
  }

  Reply get(String path) throws Exception {
    return send(request(path));
  }

  /** With the token. Single quotes in the body stand for double ones. */
  Reply post(String path, String body) throws Exception {
    return send(
        request(path)
            .header("Authorization", "Bearer " + token())
            .POST(HttpRequest.BodyPublishers.ofString(body.replace('\'', '"'))));
  }

  HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(address.resolve(path));
  }

  Reply send(HttpRequest.Builder request) throws Exception {
    HttpResponse<String> response =
        client.send(request.build(), HttpResponse.BodyHandlers.ofString());
    return new Reply(response.statusCode(), response.body());
  }

  /** The exit status, once sonde has ended. */
  int exit() {
    return exit.join();
  }

  @Override
  public void close() {
    if (!exit.isDone()) {
      Cli.sonde("stop", dir);
    }
    exit();
  }
}
