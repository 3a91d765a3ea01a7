package dev.sonde.app.cli;

import dev.sonde.app.terminal.Terminal;
import dev.sonde.app.web.StudyServer;
import dev.sonde.engine.requests.StudyClient;
import dev.sonde.model.BadInputException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where the dashboard and the API are served. */
final class ServeOptions {
  private static final String LOOPBACK = "127.0.0.1";

  @Option(
      names = "--port",
      paramLabel = "N",
      description =
          "Of the dashboard and the API; by default the first free one from "
              + StudyServer.USUAL_PORT
              + ".")
  @Nullable Integer port;

  @Option(
      names = "--host",
      paramLabel = "HOST",
      description =
          "By default 127.0.0.1. On any other than loopback, every request needs the token.")
  String host = LOOPBACK;

  /** Those that were given, for a command that is to be typed again. */
  List<String> words() {
    return Stream.concat(
            Stream.ofNullable(port).flatMap(own -> Stream.of("--port", own.toString())),
            host.equals(LOOPBACK) ? Stream.empty() : Stream.of("--host", host))
        .toList();
  }

  /** Starts the server. The token is shown only on a terminal, since others may read a log. */
  StudyServer start(StudyClient client, Terminal terminal) {
    if (port != null && (port < 0 || port > 65_535)) {
      throw new BadInputException(
          "--port is %d; give 1 to 65535, or 0 for any free one.".formatted(port));
    }
    StudyServer server = StudyServer.start(client, host, Optional.ofNullable(port));
    terminal.say(
        "Dashboard: "
            + (terminal.columns() > 0
                ? server.addressWithToken()
                : "%s (its token is in %s)"
                    .formatted(server.address(), client.folder().path().resolve("token"))));
    return server;
  }
}
