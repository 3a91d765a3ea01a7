package dev.sonde.app.web;

import dev.sonde.actors.Campaign;
import dev.sonde.app.views.ViewBundle;
import dev.sonde.engine.requests.StudyClient;
import dev.sonde.store.ApiToken;
import io.javalin.Javalin;
import io.javalin.compression.CompressionStrategy;
import io.javalin.http.Context;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ServerSocket;
import java.nio.channels.ServerSocketChannel;
import java.util.Optional;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.ServerConnector;

/** Serves one study folder: the dashboard, the API, metrics and the UM-Bridge models. */
public final class StudyServer implements AutoCloseable {
  public static final int USUAL_PORT = 7800;
  private static final String CONTENT_SECURITY_POLICY =
      "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; frame-ancestors 'none'; base-uri 'none'";

  private final AccessControl access;

  private final StatusStream events;
  private final Javalin javalin;

  /**
   * Binds, and serves until closed. With no port, takes the first free one from {@link
   * #USUAL_PORT}.
   */
  public static StudyServer start(StudyClient client, String host, Optional<Integer> port) {
    String token = ApiToken.of(client.folder());
    ServerSocketChannel channel = ListeningSocket.bind(host, port, USUAL_PORT);
    ServerSocket socket = channel.socket();
    return new StudyServer(
        client,
        new AccessControl(
            token, host, socket.getInetAddress().isLoopbackAddress(), socket.getLocalPort()),
        channel);
  }

  private StudyServer(StudyClient client, AccessControl access, ServerSocketChannel channel) {
    this.access = access;
    ViewCache cache = new ViewCache(client.folder());
    events = new StatusStream(cache);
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
              config.routes.before(this::guard);
              new RouteTable(access, cache, events, client).register(config.routes);
              ErrorResponses.register(config.routes);
            });
  }

  /**
   * The URL for a browser. If every interface is served, it has the host's name, which works from
   * other machines too.
   */
  public String address() {
    String host =
        access.host().matches("0\\.0\\.0\\.0|\\[?::]?") ? Campaign.hostName() : access.host();
    return "http://%s:%d/"
        .formatted(
            host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host, access.port());
  }

  /** The URL with the token, which lets its holder steer the study. */
  public String addressWithToken() {
    return address() + "?token=" + access.token();
  }

  /**
   * Runs before every route: sets the security headers, and refuses a request that may not be
   * served.
   */
  private void guard(Context request) {
    request
        .header("Content-Security-Policy", CONTENT_SECURITY_POLICY)
        .header("X-Content-Type-Options", "nosniff")
        .header("Referrer-Policy", "no-referrer")
        .header("Cache-Control", "no-cache");
    access.admit(request);
  }

  /** For the pages that are open, which get them when the server closes. */
  public void handOver(ViewBundle views) {
    events.handOver(views);
  }

  @Override
  public void close() {
    events.close();
    javalin.stop();
  }
}
