package dev.sonde.app.web;

import dev.sonde.app.views.DashboardAssets;
import dev.sonde.app.views.Json;
import dev.sonde.engine.requests.StudyClient;
import dev.sonde.model.BadInputException;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.stream.Collectors;

/** Maps each path of the server to the code that answers it. */
record RouteTable(AccessControl access, ViewCache cache, StatusStream events, StudyClient client) {
  private static final String API = "/api/v1/";

  void register(RoutesConfig routes) {
    dashboard(routes);
    queries(routes);
    commands(routes);
    metrics(routes);
    umBridge(routes);
  }

  private void dashboard(RoutesConfig routes) {
    routes.get(
        "/",
        request -> {
          if (!access.signIn(request)) {
            Responses.sendAsset(request, DashboardAssets.PAGE);
          }
        });
    routes.get(
        "/assets/{name}", request -> Responses.sendAsset(request, request.pathParam("name")));
    routes.get("/views/events", request -> events.stream(request, true));
    routes.get("/views/runs", request -> Responses.sendCached(request, cache.latestRuns()));
    routes.get(
        "/views/{name}",
        request ->
            Responses.sendCached(request, cache.view(request.pathParam("name"), query(request))));
  }

  /** The part of the API that changes nothing. */
  private void queries(RoutesConfig routes) {
    routes.get(API + "openapi.json", request -> Responses.sendAsset(request, "openapi.json"));
    routes.get(API + "status", request -> Responses.sendCached(request, cache.status()));
    routes.get(API + "runs", request -> Responses.sendCached(request, cache.runs()));
    routes.get(API + "runs/{run}", Responses.json(request -> study().run(runNumber(request))));
    routes.get(API + "events", request -> events.stream(request, false));
    routes.post(
        API + "predict", Responses.json(request -> study().predict(RequestBody.of(request))));
  }

  /** The part of the API that changes the study, and so always needs the token. */
  private void commands(RoutesConfig routes) {
    ControlRoutes controls = new ControlRoutes(cache.folder(), client);
    command(routes, "ask", request -> study().ask(RequestBody.of(request)));
    command(routes, "tell", request -> study().tell(RequestBody.of(request)));
    command(routes, "pause", request -> controls.pause(true));
    command(routes, "resume", request -> controls.pause(false));
    command(routes, "budget", request -> controls.raise(RequestBody.of(request)));
    command(routes, "stop", request -> controls.stop());
    command(routes, "runs/{run}/cancel", request -> controls.cancel(runNumber(request)));
  }

  private void command(RoutesConfig routes, String path, Responses.JsonRoute route) {
    routes.post(
        API + path,
        Responses.json(
            request -> {
              access.requireToken(request);
              Object answer = route.answer(request);
              cache.invalidate();
              return answer;
            }));
  }

  private void metrics(RoutesConfig routes) {
    routes.get(
        "/metrics",
        request -> {
          byte[] status = cache.status().value().getBytes(StandardCharsets.UTF_8);
          Responses.send(
              request, "text/plain; version=0.0.4", PrometheusMetrics.of(Json.readObject(status)));
        });
  }

  private void umBridge(RoutesConfig routes) {
    UmBridgeModels models = new UmBridgeModels(cache);
    routes.get(UmBridgeModels.PREFIX + "/Info", Responses.json(request -> models.info()));
    routes.post(
        UmBridgeModels.PREFIX + "/{request}",
        Responses.json(
            request -> models.answer(request.pathParam("request"), RequestBody.of(request))));
    // The official C++ client takes a host and a port, but no path.
    routes.get("/Info", Responses.json(request -> models.info()));
    for (String name : UmBridgeModels.REQUESTS) {
      routes.post(
          "/" + name, Responses.json(request -> models.answer(name, RequestBody.of(request))));
    }
  }

  private StudyRoutes study() {
    return new StudyRoutes(cache, client);
  }

  private static Map<String, String> query(Context request) {
    return request.queryParamMap().entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, entry -> String.join(",", entry.getValue())));
  }

  private static int runNumber(Context request) {
    String text = request.pathParam("run");
    if (!text.matches("\\d{1,9}")) {
      throw new BadInputException("A run goes by its number, not by " + text + ".");
    }
    return Integer.parseInt(text);
  }
}
