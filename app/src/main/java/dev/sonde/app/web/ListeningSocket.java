package dev.sonde.app.web;

import dev.sonde.model.BadInputException;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.net.UnknownHostException;
import java.nio.channels.ServerSocketChannel;
import java.util.Optional;

/**
 * Binds the server's socket before Jetty starts, so that a taken port is skipped or reported in one
 * sentence.
 */
final class ListeningSocket {
  private static final int PORTS_TRIED = 200;

  private ListeningSocket() {}

  /** Binds to the port or, if none is given, to the first free one from {@code defaultPort}. */
  static ServerSocketChannel bind(String host, Optional<Integer> port, int defaultPort) {
    IOException refusal = new IOException();
    for (int tried = 0; tried < (port.isPresent() ? 1 : PORTS_TRIED); tried++) {
      try {
        return bind(InetAddress.getByName(host), port.orElse(defaultPort + tried));
      } catch (IOException e) {
        refusal = e;
      }
    }
    throw new BadInputException(
        "sonde cannot serve on %s:%d (%s); choose another --port or --host, or add --no-serve to run."
            .formatted(
                host,
                port.orElse(defaultPort),
                refusal instanceof UnknownHostException ? "no such host" : refusal.getMessage()),
        refusal);
  }

  private static ServerSocketChannel bind(InetAddress address, int port) throws IOException {
    // Unless the family is given, Java opens an IPv6 socket even for 127.0.0.1.
    ServerSocketChannel channel =
        ServerSocketChannel.open(
            address instanceof Inet4Address
                ? StandardProtocolFamily.INET
                : StandardProtocolFamily.INET6);
    try {
      return channel
          .setOption(StandardSocketOptions.SO_REUSEADDR, true)
          .bind(new InetSocketAddress(address, port));
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }
}
