package dev.sonde.actors.cluster.transport;

import dev.sonde.model.BadInputException;
import java.net.InetAddress;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A host and a port, as a user writes them. */
public record Endpoint(String host, int port) {
  private static final Pattern FORMAT =
      Pattern.compile("(\\[[\\p{XDigit}:.]+]|[A-Za-z0-9][A-Za-z0-9.-]*)(?::(\\d{1,5}))?");

  /**
   * Parses the value of a command-line {@code option}. The port may be left out if there is a
   * default.
   */
  public static Endpoint parse(String option, String text, Optional<Integer> defaultPort) {
    Matcher parts = FORMAT.matcher(text.strip());
    Optional<Integer> port =
        parts.matches()
            ? Optional.ofNullable(parts.group(2)).map(Integer::valueOf).or(() -> defaultPort)
            : Optional.empty();
    return new Endpoint(
        port.isPresent() ? parts.group(1) : "",
        port.filter(number -> number < 65_536)
            .orElseThrow(
                () ->
                    new BadInputException(
                        "%s %s needs a host and a port, as in %s node1:7700."
                            .formatted(option, text, option))));
  }

  public static Endpoint of(InetAddress address, int port) {
    String host = address.getHostAddress().replaceFirst("%.*", "");
    return new Endpoint(host.contains(":") ? "[" + host + "]" : host, port);
  }

  /** Whether it means every interface, which no other node can be told to call. */
  public boolean isWildcard() {
    return host.equals("0.0.0.0") || host.equals("[::]");
  }

  @Override
  public String toString() {
    return host + ":" + port;
  }
}
