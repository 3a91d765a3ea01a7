package dev.sonde.actors.cluster.transport;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a node says of itself in its certificate, and so before any message is exchanged. */
public record NodeIdentity(String version, Endpoint address) {
  private static final Pattern FORM = Pattern.compile("sonde://([^/]+)/(.+)");

  static Optional<NodeIdentity> parse(String uri) {
    Matcher parts = FORM.matcher(uri);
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
