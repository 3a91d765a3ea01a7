package dev.sonde.app.web;

import dev.sonde.app.views.Json;
import dev.sonde.app.views.NoResultsYetException;
import dev.sonde.model.BadInputException;
import dev.sonde.store.StoreException;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns the exceptions of every route into a status code and a JSON error. */
final class ErrorResponses {
  private static final Logger LOG = LoggerFactory.getLogger(ErrorResponses.class);

  private ErrorResponses() {}

  static void register(RoutesConfig routes) {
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
          LOG.warn("A request failed", e);
          error(
              request,
              500,
              "Fault",
              e instanceof StoreException ? e.getMessage() : "sonde has a fault: " + e);
        });
  }

  private static void error(Context request, int status, String type, @Nullable String message) {
    Responses.send(
        request.status(status),
        Responses.JSON,
        Json.write(Json.object("error", Json.object("type", type, "message", message))));
  }
}
