package dev.sonde.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sonde.app.web.StudyServer;
import dev.sonde.engine.requests.StudyClient;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.store.StudyFolder;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(200)
@Tag("system")
class ApiTest {
  @TempDir Path scratch;

  @Test
  void predictionsAgreeWithTheFormulaOverEveryProtocol() throws Exception {
    try (Live live = new Live(scratch, "")) {
      assertThat(live.post("api/v1/predict", "{'points': [{'a': 0.3, 'b': 0.5}]}").refused(409))
          .contains("no emulator yet");
      live.learn();

      JsonNode reply =
          live.post("api/v1/predict", "{'points': [{'a': 0.3, 'b': 0.5}, {'b': 0, 'a': 2}]}").ok();
      assertThat(reply.at("/predictions/0/y_mean").asDouble()).isCloseTo(0.55, within(0.02));
      assertThat(reply.at("/predictions/0/z_q975").asDouble()).isCloseTo(0.1, within(0.02));
      assertThat(reply.at("/warnings/0").asText()).contains("a is outside its range");

      // sonde's own UM-Bridge client, which is tested against the protocol, drives the served
      // model.
      Path client =
          Files.writeString(
              scratch.resolve("client.conf"),
              """
          name = client, inputs = [{ name = a, range = [0, 0.6] }, { name = b, range = [0, 1] }], outputs = [{ name = y }, { name = z }]
          simulator { type = umbridge, url = "%sumbridge", model = pond }, budget.runs = 5
          """
                  .formatted(live.address));
      assertThat(
              Cli.sonde("check", client, "--try")
                  .expect(0)
                  .out()
                  .lines()
                  .mapToDouble(line -> Double.parseDouble(line.replaceAll(".* ", "")))
                  .toArray())
          .containsExactly(new double[] {0.55, 0.1}, within(0.02));
      assertThat(
              live.post(
                      "umbridge/Evaluate",
                      "{'name': 'pond-sd', 'input': [[0.3, 0.5]], 'config': {}}")
                  .ok()
                  .at("/output/0/0")
                  .asDouble())
          .isStrictlyBetween(0.0, 0.02);
      assertThat(
              live.post("umbridge/Evaluate", "{'name': 'lake', 'input': [[0, 0]]}")
                  .json()
                  .at("/error/type")
                  .asText())
          .isEqualTo("ModelNotFound");
      assertThat(
              live.post("umbridge/Evaluate", "{'name': 'pond', 'input': [[0]]}")
                  .json()
                  .at("/error/type")
                  .asText())
          .isEqualTo("InvalidInput");

      assertThat(live.get("Info").ok()).isEqualTo(live.get("umbridge/Info").ok());
      for (String request : List.of("ModelInfo", "InputSizes", "OutputSizes", "Gradient")) {
        assertThat(live.post(request, "{'name': 'pond'}"))
            .isEqualTo(live.post("umbridge/" + request, "{'name': 'pond'}"));
      }
      assertThat(
              live.post("Evaluate", "{'name': 'pond', 'input': [[0.3, 0.5]]}")
                  .ok()
                  .at("/output/0/0")
                  .asDouble())
          .isCloseTo(0.55, within(0.02));

      assertThat(live.get("metrics").body())
          .contains(
              "sonde_runs{status=\"succeeded\",study=\"pond\"} 13.0",
              "sonde_state{state=\"running\",study=\"pond\"} 1.0",
              "sonde_q2{output=\"y\"");
      assertThat(live.get("api/v1/runs").ok().path("runs")).hasSize(16);
      assertThat(live.get("api/v1/runs/3").ok().path("printed").asText()).contains(Live.MARKUP);
    }
  }

  @Test
  void theDescriptionHasEveryKeyAndOnlyRoutesThatExist() throws Exception {
    try (Live live = new Live(scratch, "")) {
      JsonNode description = live.get("api/v1/openapi.json").ok();
      Live.patiently().until(() -> live.get("api/v1/runs").ok().path("runs").size() == 2);

      assertThat(keys(description.at("/components/schemas/Status/properties")))
          .containsAll(keys(live.status()));
      assertThat(keys(description.at("/components/schemas/Run/properties")))
          .contains("seed")
          .filteredOn(key -> !key.equals("seed")) // Only a stochastic study's runs have one.
          .containsExactlyInAnyOrderElementsOf(keys(live.get("api/v1/runs/1").ok()));
      for (String path : keys(description.path("paths"))) {
        // The other method is refused as such only where the route exists.
        HttpRequest.Builder request = live.request("api/v1" + path.replace("{run}", "1"));
        assertThat(
                live.send(
                        description.path("paths").path(path).has("get")
                            ? request.POST(HttpRequest.BodyPublishers.noBody())
                            : request)
                    .status())
            .as(path)
            .isEqualTo(405);
      }
    }
  }

  @Test
  void badRequestsAreRefusedByTheirCause() throws Exception {
    try (Live live = new Live(scratch, "")) {
      Map<String, String> causes =
          Map.of(
              "{",
              "not JSON",
              "[]",
              "must be a JSON object",
              "{}",
              "points is missing",
              "{'point': []}",
              "points",
              "{'points': [{'a': 1}]}",
              "points[0].b is missing",
              "{'points': [{'a': 1, 'b': '2'}]}",
              "points[0].b must be a number",
              "{'points': [{'a': 1, 'b': 1e999}]}",
              "points[0].b must be a number",
              "{'points': [{'a': 1, 'a': 2}]}",
              "Duplicate field",
              "[".repeat(5000),
              "nesting depth");
      for (Map.Entry<String, String> bad : causes.entrySet()) {
        assertThat(live.post("api/v1/predict", bad.getKey()).refused(400)).contains(bad.getValue());
      }
      assertThat(live.post("api/v1/budget", "{'add': 900000}").refused(400))
          .contains("limited to 100000");
      assertThat(live.get("api/v1/runs/x").refused(400)).contains("by its number");
      assertThat(live.get("api/v1/runs/99").refused(404)).contains("no run 99");
      assertThat(live.get("api/v2").refused(404)).contains("openapi.json");
      assertThat(live.get("assets/..%2Flogback.xml").status()).isIn(400, 404);
      assertThat(
              raw(
                  live.address.getPort(),
                  "POST /api/v1/predict",
                  "Host: localhost",
                  "Content-Length: 20000000",
                  "",
                  "{"))
          .contains(" 413 ", "16 MB");
    }
  }

  @Test
  void changesNeedTheTokenAndOtherSitesGetNothing() throws Exception {
    try (Live live = new Live(scratch, "")) {
      int port = live.address.getPort();

      for (String route :
          List.of("pause", "resume", "budget", "stop", "ask", "tell", "runs/1/cancel")) {
        assertThat(raw(port, "POST /api/v1/" + route, "Host: localhost"))
            .contains(" 401 ", "token");
        assertThat(
                raw(
                    port,
                    "POST /api/v1/" + route,
                    "Host: localhost",
                    "Authorization: Bearer wrong"))
            .contains(" 401 ");
      }
      assertThat(raw(port, "GET /api/v1/status", "Host: localhost:9000")).contains(" 200 ");
      assertThat(raw(port, "GET /api/v1/status", "Host: rebound.example:" + port))
          .contains(" 403 ", "ForeignHost");
      assertThat(
              raw(
                  port,
                  "POST /api/v1/stop",
                  "Host: localhost",
                  "Origin: http://other.example",
                  "Authorization: Bearer " + live.token()))
          .contains(" 403 ", "ForeignOrigin");
      assertThat(live.status().path("state").asText()).isEqualTo("running");
      assertThat(live.printed()).doesNotContain(live.token());
      assertThat(
              PosixFilePermissions.toString(
                  Files.getPosixFilePermissions(live.dir.resolve("token"))))
          .isEqualTo("rw-------");

      try (StudyServer open =
          StudyServer.start(
              new StudyClient(StoredStudy.read(live.dir).folder()), "0.0.0.0", Optional.of(0))) {
        int other = URI.create(open.address()).getPort();
        for (String path :
            List.of(
                "/",
                "/api/v1/status",
                "/api/v1/events",
                "/metrics",
                "/umbridge/Info",
                "/Info",
                "/views/study")) {
          assertThat(raw(other, "GET " + path, "Host: 127.0.0.1")).contains(" 401 ");
        }
        assertThat(
                raw(
                    other,
                    "GET /metrics",
                    "Host: 127.0.0.1",
                    "Authorization: Bearer " + live.token()))
            .contains(" 200 ");
        String password = basic("anyone:" + live.token());
        for (String path : List.of("/Info", "/umbridge/Info")) {
          assertThat(raw(other, "GET " + path, "Host: 127.0.0.1", password))
              .contains(" 200 ", "pond-sd");
          assertThat(
                  raw(
                      other,
                      "GET " + path,
                      "Host: 127.0.0.1",
                      "Authorization: Bearer " + live.token()))
              .contains(" 200 ");
        }
        for (String wrong :
            List.of(basic("sonde:wrong"), basic(live.token()), "Authorization: Basic %")) {
          assertThat(raw(other, "POST /Evaluate", "Host: 127.0.0.1", wrong))
              .contains(" 401 ", "WWW-Authenticate: Basic");
        }
        assertThat(raw(other, "POST /api/v1/stop", "Host: 127.0.0.1", password)).contains(" 401 ");
        String cookie = "sonde-%d=%s".formatted(other, live.token());
        assertThat(raw(other, "GET /?token=" + live.token(), "Host: 127.0.0.1"))
            .contains(" 302 ", cookie);
        assertThat(raw(other, "GET /api/v1/status", "Host: 127.0.0.1", "Cookie: " + cookie))
            .contains(" 200 ");
        assertThat(raw(other, "POST /api/v1/stop", "Host: 127.0.0.1", "Cookie: " + cookie))
            .contains(" 401 ");
      }
    }
  }

  @Test
  void aRaisedBudgetIsSpentAndOutlastsARestartWhileAStreamIsNeverRead() throws Exception {
    try (Live live = new Live(scratch, "budget { runs = 4, initial = 4 }");
        Socket deaf = new Socket(InetAddress.getLoopbackAddress(), live.address.getPort())) {
      deaf.getOutputStream()
          .write(
              "GET /api/v1/events HTTP/1.1\r\nHost: localhost\r\n\r\n"
                  .getBytes(StandardCharsets.UTF_8));
      Stream<String> events =
          HttpClient.newHttpClient()
              .send(live.request("api/v1/events").build(), HttpResponse.BodyHandlers.ofLines())
              .body();

      assertThat(live.post("api/v1/budget", "{'add': 3}").ok().path("budget").asInt()).isEqualTo(7);
      live.allow(99);

      assertThat(live.exit()).as(live.printed()).isZero();
      assertThat(events.filter(line -> line.startsWith("data: ")).toList())
          .last()
          .asString()
          .contains("\"state\":\"done\"", "\"succeeded\":6");
      assertThat(Cli.run(scratch.resolve("study.conf"), live.dir).expect(0).err())
          .contains("raised to 7", "the budget is 7");
      assertThat(Cli.run(scratch.resolve("study.conf"), live.dir, "budget.runs=8").expect(0).err())
          .contains("the budget is 8");
    }
  }

  @Test
  void streamsAreUtf8AndOneOverTheLimitIsRefusedUntilAClientLeaves() throws Exception {
    List<Socket> clients = new ArrayList<>();
    try (Live live = new Live(scratch, "name = étang")) {
      for (int i = 0; i < 128; i++) {
        assertThat(openStream(live, clients).readLine()).contains(" 200 ");
      }
      assertThat(live.get("api/v1/events").refused(503)).contains("limit of 128");

      for (Socket client : clients) {
        client.close();
      }
      live.allow(2); // The status changes, and writing it shows that the clients have gone.
      BufferedReader stream =
          Live.patiently()
              .until(
                  () -> {
                    BufferedReader reader = openStream(live, clients);
                    return reader.readLine().contains(" 200 ") ? reader : null;
                  },
                  Objects::nonNull);
      assertThat(stream.lines().dropWhile(line -> !line.startsWith("retry")).limit(3).toList())
          .startsWith("retry: 2000", "event: status")
          .last()
          .asString()
          .startsWith("data: {")
          .contains("étang");
    } finally {
      for (Socket client : clients) {
        client.close();
      }
    }
  }

  /** Uses HTTP/1.0, whose body is not cut into chunks. */
  private static BufferedReader openStream(Live live, List<Socket> clients) throws IOException {
    Socket client = new Socket(InetAddress.getLoopbackAddress(), live.address.getPort());
    clients.add(client);
    client.setSoTimeout(60_000);
    client
        .getOutputStream()
        .write(
            "GET /api/v1/events HTTP/1.0\r\nHost: localhost\r\n\r\n"
                .getBytes(StandardCharsets.UTF_8));
    return new BufferedReader(
        new InputStreamReader(client.getInputStream(), StandardCharsets.UTF_8));
  }

  @Test
  void runsAreAskedForAndToldOnce() throws Exception {
    try (Live live = new Live(scratch, "simulator = null\nsimulator { type = external }")) {
      JsonNode asked = live.post("api/v1/ask", "{'count': 2}").ok().path("runs");
      String told =
          "{'runs': [{'run': %s, 'outputs': {'y': 1, 'z': 2}}, {'run': %s, 'outputs': null}, {'inputs': {'a': 0.5, 'b': 0.5}, 'outputs': {'y': 3, 'z': 4}}]}"
              .formatted(asked.at("/0/run"), asked.at("/1/run"));

      assertThat(live.post("api/v1/tell", told).ok().path("taken").asInt()).isEqualTo(3);
      assertThat(live.post("api/v1/tell", told).ok().path("repeated").asInt()).isEqualTo(3);
      assertThat(live.post("api/v1/tell", told.replace("'y': 1", "'y': 9")).refused(400))
          .contains("runs[0]");
      assertThat(live.status().path("runs").toString()).contains("\"succeeded\":2", "\"failed\":1");
    }
  }

  @Test
  void theNextPortIsTakenUnlessOneWasNamed() throws Exception {
    try (Live live = new Live(scratch, "")) {
      StudyFolder folder = StoredStudy.read(live.dir).folder();
      try (StudyServer first =
              StudyServer.start(new StudyClient(folder), "127.0.0.1", Optional.empty());
          StudyServer second =
              StudyServer.start(new StudyClient(folder), "127.0.0.1", Optional.empty())) {
        int port = URI.create(first.address()).getPort();

        assertThat(URI.create(second.address()).getPort()).isGreaterThan(port);
        assertThat(Cli.sonde("serve", live.dir, "--port", port).expect(2).err())
            .contains("cannot serve on 127.0.0.1:" + port);
      }
    }
  }

  private static List<String> keys(JsonNode object) {
    return object.properties().stream().map(Map.Entry::getKey).toList();
  }

  /** Java's client will not send a Host of the test's choice. */
  private static String basic(String credentials) {
    return "Authorization: Basic "
        + Base64.getEncoder().encodeToString(credentials.getBytes(StandardCharsets.UTF_8));
  }

  private static String raw(int port, String request, String... lines) throws IOException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      socket
          .getOutputStream()
          .write(
              (request
                      + " HTTP/1.1\r\nConnection: close\r\n"
                      + String.join("\r\n", lines)
                      + "\r\n\r\n")
                  .getBytes(StandardCharsets.UTF_8));
      return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
