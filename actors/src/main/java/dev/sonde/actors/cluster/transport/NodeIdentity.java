package dev.sonde.actors.cluster.transport;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A node's version and advertised address. They are in its certificate, so a peer learns them from
 * the TLS handshake, before any Akka message.
 */
public record NodeIdentity(String version, Endpoint address) {
  private static final Pattern FORMAT = Pattern.compile("sonde://([^/]+)/(.+)");

  static Optional<NodeIdentity> parse(String uri) {
    Matcher parts = FORMAT.matcher(uri);
    return parts.matches()
        ? Optional.of(
            new NodeIdentity(
                URLDecoder.decode(parts.group(2), StandardCharsets.UTF_8),
                Endpoint.parse("The coordinator's address", parts.group(1), Optional.empty())))
        : Optional.empty();
  }

  String uri() {
    return "sonde://" + address + "/" + URLEncoder.encode(version, StandardCharsets.UTF_8);
  }
}
