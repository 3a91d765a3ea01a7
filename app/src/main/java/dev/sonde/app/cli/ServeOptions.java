package dev.sonde.app.cli;

import dev.sonde.app.terminal.Terminal;
import dev.sonde.app.web.StudyServer;
import dev.sonde.engine.requests.StudyClient;
import dev.sonde.model.BadInputException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where the dashboard and the API are served. */
final class ServeOptions {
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
  String host = "127.0.0.1";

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
