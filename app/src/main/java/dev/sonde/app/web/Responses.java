package dev.sonde.app.web;

import dev.sonde.app.views.DashboardAssets;
import dev.sonde.app.views.Json;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import java.io.IOException;
import java.nio.charset.StandardCharsets;

/** Writes response bodies, all of them in UTF-8. */
final class Responses {
  static final String JSON = "application/json";

  /** Computes the data that a request is answered with. */
  interface JsonRoute {
    Object answer(Context request) throws IOException;
  }

  private Responses() {}

  static Handler json(JsonRoute route) {
    return request -> send(request, JSON, Json.write(route.answer(request)));
  }

  /** Sends JSON from the cache, with a header that says whether the study has changed since. */
  static void sendCached(Context request, ViewCache.Cached<String> json) {
    send(request.header("Sonde-Stale", "" + json.stale()), JSON, json.value());
  }

  /** Sends one of the dashboard's files. */
  static void sendAsset(Context request, String name) {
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

  static void send(Context request, String type, String text) {
    request.contentType(type + "; charset=utf-8").result(text.getBytes(StandardCharsets.UTF_8));
  }
}
