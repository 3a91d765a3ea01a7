package dev.sonde.app.web;

import dev.sonde.actors.Campaign;
import dev.sonde.app.views.DashboardAssets;
import dev.sonde.app.views.Json;
import dev.sonde.app.views.NoResultsYetException;
import dev.sonde.model.BadInputException;
import dev.sonde.store.ApiToken;
import dev.sonde.store.StoreException;
import dev.sonde.store.StudyFolder;
import io.javalin.Javalin;
import io.javalin.compression.CompressionStrategy;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HttpResponseException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.net.UnknownHostException;
import java.nio.channels.ServerSocketChannel;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.ServerConnector;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Serves one study folder: the dashboard, the API, metrics and the UM-Bridge models. */
public final class StudyServer implements AutoCloseable {
  public static final int USUAL_PORT = 7800;
  private static final int PORTS_TRIED = 200;
  private static final String JSON = "application/json";
  private static final String API = "/api/v1/";
  private static final String POLICY =
      "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; frame-ancestors 'none'; base-uri 'none'";

  private final AccessControl gate;
  private final ViewCache lookout;
  private final StatusStream events;
  private final Javalin javalin;

  private interface Route {
    Object answer(Context request) throws IOException;
  }

  /** Binds, and serves from then on. With no port, it takes the first free one from the usual. */
  public static StudyServer start(StudyFolder folder, String host, Optional<Integer> port) {
    IOException refusal = new IOException();
    for (int tried = 0; tried < (port.isPresent() ? 1 : PORTS_TRIED); tried++) {
      try {
        InetAddress address = InetAddress.getByName(host);
        // With its own family, or a socket for 127.0.0.1 would be one of IPv6.
        ServerSocketChannel channel =
            ServerSocketChannel.open(
                address instanceof Inet4Address
                    ? StandardProtocolFamily.INET
                    : StandardProtocolFamily.INET6);
        try {
          channel
              .setOption(StandardSocketOptions.SO_REUSEADDR, true)
              .bind(new InetSocketAddress(address, port.orElse(USUAL_PORT + tried)));
        } catch (IOException e) {
          channel.close();
          throw e;
        }
        return new StudyServer(
            folder,
            new AccessControl(
                ApiToken.of(folder),
                host,
                address.isLoopbackAddress(),
                channel.socket().getLocalPort()),
            channel);
      } catch (IOException e) {
        refusal = e;
      }
    }
    throw new BadInputException(
        "sonde cannot serve on %s:%d (%s); choose another --port or --host, or add --no-serve to run."
            .formatted(
                host,
                port.orElse(USUAL_PORT),
                refusal instanceof UnknownHostException ? "no such host" : refusal.getMessage()),
        refusal);
  }

  private StudyServer(StudyFolder folder, AccessControl gate, ServerSocketChannel channel) {
    this.gate = gate;
    lookout = new ViewCache(folder);
    events = new StatusStream(lookout);
    javalin =
        Javalin.start(
            config -> {
              config.startup.showJavalinBanner = false;
              config.startup.showOldJavalinVersionWarning = false;
              config.startup.startupWatcherEnabled = false;
              config.http.prefer405over404 = true;
              config.http.compressionStrategy = CompressionStrategy.NONE;
              config.jetty.addConnector(
                  (jetty, http) -> {
                    ServerConnector connector =
                        new ServerConnector(jetty, new HttpConnectionFactory(http));
                    try {
                      connector.open(channel);
                    } catch (IOException e) {
                      throw new UncheckedIOException(e);
                    }
                    return connector;
                  });
              read(config.routes);
              change(config.routes);
              refuse(config.routes);
            });
  }

  /** For a browser on this machine or, where every interface is served, on any. */
  public String address() {
    String host = gate.host().matches("0\\.0\\.0\\.0|\\[?::]?") ? Campaign.hostName() : gate.host();
    return "http://%s:%d/"
        .formatted(
            host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host, gate.port());
  }

  /** The same, with the right to steer the study. */
  public String addressWithToken() {
    return address() + "?token=" + gate.token();
  }

  private void read(RoutesConfig routes) {
    routes.before(
        request -> {
          request
              .header("Content-Security-Policy", POLICY)
              .header("X-Content-Type-Options", "nosniff")
              .header("Referrer-Policy", "no-referrer")
              .header("Cache-Control", "no-cache");
          gate.admit(request);
        });
    routes.get(
        "/",
        request -> {
          if (!gate.signIn(request)) {
            asset(request, DashboardAssets.PAGE);
          }
        });
    routes.get("/assets/{name}", request -> asset(request, request.pathParam("name")));
    routes.get(
        "/views/{name}",
        request ->
            seen(
                request,
                lookout.view(
                    request.pathParam("name"),
                    request.queryParamMap().entrySet().stream()
                        .collect(
                            Collectors.toMap(
                                Map.Entry::getKey, key -> String.join(",", key.getValue()))))));
    routes.get(API + "openapi.json", request -> asset(request, "openapi.json"));
    routes.get(API + "status", request -> seen(request, lookout.status()));
    routes.get(API + "runs", request -> seen(request, lookout.runs()));
    routes.get(API + "runs/{run}", json(request -> new StudyRoutes(lookout).run(run(request))));
    routes.get(API + "events", events::stream);
    routes.post(
        API + "predict",
        json(request -> new StudyRoutes(lookout).predict(RequestBody.of(request))));
    routes.get(
        "/metrics",
        request ->
            send(
                request,
                "text/plain; version=0.0.4",
                PrometheusMetrics.of(
                    Json.readObject(lookout.status().value().getBytes(StandardCharsets.UTF_8)))));
    routes.get("/umbridge/Info", json(request -> new UmBridgeModels(lookout).info()));
    routes.post(
        "/umbridge/{request}",
        json(
            request ->
                new UmBridgeModels(lookout)
                    .answer(request.pathParam("request"), RequestBody.of(request))));
  }

  private void change(RoutesConfig routes) {
    ControlRoutes controls = new ControlRoutes(lookout.folder());
    Map.<String, Route>of(
            "ask", request -> new StudyRoutes(lookout).ask(RequestBody.of(request)),
            "tell", request -> new StudyRoutes(lookout).tell(RequestBody.of(request)),
            "pause", request -> controls.pause(true),
            "resume", request -> controls.pause(false),
            "budget", request -> controls.raise(RequestBody.of(request)),
            "stop", request -> controls.stop(),
            "runs/{run}/cancel", request -> controls.cancel(run(request)))
        .forEach(
            (path, route) ->
                routes.post(
                    API + path,
                    json(
                        request -> {
                          gate.requireToken(request);
                          Object answer = route.answer(request);
                          lookout.refresh();
                          return answer;
                        })));
  }

  private static void refuse(RoutesConfig routes) {
    routes.exception(
        HttpException.class, (e, request) -> error(request, e.status, e.type, e.getMessage()));
    routes.exception(
        BadInputException.class,
        (e, request) -> error(request, 400, "InvalidInput", e.getMessage()));
    routes.exception(
        NoResultsYetException.class,
        (e, request) ->
            error(
                request,
                request.path().startsWith("/views/") ? 200 : 409,
                "NotYet",
                e.getMessage()));
    routes.exception(
        HttpResponseException.class,
        (e, request) ->
            error(
                request,
                e.getStatus(),
                e.getStatus() == 405 ? "WrongMethod" : "NotFound",
                "There is no %s %s; see /api/v1/openapi.json."
                    .formatted(request.method(), request.path())));
    routes.exception(
        Exception.class,
        (e, request) -> {
          LoggerFactory.getLogger(StudyServer.class).warn("A request failed", e);
          error(
              request,
              500,
              "Fault",
              e instanceof StoreException ? e.getMessage() : "sonde has a fault: " + e);
        });
  }

  private static int run(Context request) {
    String text = request.pathParam("run");
    if (!text.matches("\\d{1,9}")) {
      throw new BadInputException("A run goes by its number, not by " + text + ".");
    }
    return Integer.parseInt(text);
  }

  private static Handler json(Route route) {
    return request -> send(request, JSON, Json.write(route.answer(request)));
  }

  private static void seen(Context request, ViewCache.Seen<String> seen) {
    send(request.header("Sonde-Stale", "" + seen.stale()), JSON, seen.value());
  }

  private static void asset(Context request, String name) {
    String type =
        name.endsWith(".json")
            ? JSON
            : name.endsWith(".js")
                ? "text/javascript"
                : "text/" + name.substring(name.lastIndexOf('.') + 1);
    send(
        request,
        type,
        DashboardAssets.read(name)
            .orElseThrow(
                () ->
                    new HttpException(404, "NotFound", "The dashboard has no file " + name + ".")));
  }

  private static void error(Context request, int status, String type, @Nullable String message) {
    send(
        request.status(status),
        JSON,
        Json.write(Json.object("error", Json.object("type", type, "message", message))));
  }

  private static void send(Context request, String type, String text) {
    request.contentType(type + "; charset=utf-8").result(text.getBytes(StandardCharsets.UTF_8));
  }

  @Override
  public void close() {
    events.close();
    javalin.stop();
  }
}
