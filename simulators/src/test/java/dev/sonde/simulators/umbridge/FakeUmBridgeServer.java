package dev.sonde.simulators.umbridge;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A UM-Bridge server on loopback, whose evaluations a test scripts. */
final class FakeUmBridgeServer implements AutoCloseable {
  interface Script {
    void answer(String request, HttpExchange exchange) throws IOException, InterruptedException;
  }

  final List<String> evaluations = new CopyOnWriteArrayList<>();
  final Map<String, String> facts =
      new ConcurrentHashMap<>(
          Map.of(
              "/Info", "{\"protocolVersion\": 1.0, \"models\": [\"m\"]}",
              "/ModelInfo", "{\"support\": {\"Evaluate\": true}}",
              "/InputSizes", "{\"inputSizes\": [2, 1]}",
              "/OutputSizes", "{\"outputSizes\": [1, 3]}"));
  volatile Script script =
      (request, exchange) -> reply(exchange, 200, "{\"output\": [[1.5], [2, nan, 4]]}");

  /** Requests about the model wait for this, as they do for a load balancer's batch job. */
  volatile CountDownLatch jobStarted = new CountDownLatch(0);

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private HttpServer server;
  private final int port;

  FakeUmBridgeServer() throws IOException {
    server = listen(0);
    port = server.getAddress().getPort();
  }

  static void reply(HttpExchange exchange, int status, String body) throws IOException {
    byte[] bytes = body.getBytes(StandardCharsets.UTF_8);
    exchange.sendResponseHeaders(status, bytes.length);
    exchange.getResponseBody().write(bytes);
  }

  URI url() {
    return URI.create("http://127.0.0.1:" + port);
  }

  void goAway() {
    server.stop(0);
  }

  void comeBack() throws IOException {
    server = listen(port);
  }

  @Override
  public void close() {
    threads.shutdownNow();
    goAway();
  }

  private HttpServer listen(int on) throws IOException {
    HttpServer listening =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), on), 0);
    listening.setExecutor(threads);
    listening.createContext("/", this::handle);
    listening.start();
    return listening;
  }

  private void handle(HttpExchange exchange) throws IOException {
    String request = new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8);
    String route = exchange.getRequestURI().getPath();
    try (exchange) {
      if (route.equals("/Evaluate")) {
        evaluations.add(request);
        script.answer(request, exchange);
      } else {
        if (!route.equals("/Info")) {
          jobStarted.await();
        }
        reply(
            exchange,
            facts.containsKey(route) ? 200 : 404,
            facts.getOrDefault(route, "<h1>Not Found</h1>"));
      }
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
    }
  }
}
