package dev.sonde.actors.cluster.transport;

import dev.sonde.model.BadInputException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.util.Collection;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLSocket;

/**
 * The result of a bare TLS handshake with the coordinator. It shows what Akka would only log:
 * whether the coordinator is reachable, belongs to this cluster and has this version, and which
 * address it advertises.
 *
 * @param localAddress the address of this machine from which the coordinator was reached
 */
public record TlsProbe(NodeIdentity identity, InetAddress localAddress) {
  private static final int TIMEOUT_MILLIS = 10_000;

  /** Throws an {@link IOException} where it is worth trying again. */
  public static TlsProbe exchange(Endpoint coordinator, SSLContext tls, Path credentials)
      throws IOException {
    try (SSLSocket socket = (SSLSocket) tls.getSocketFactory().createSocket()) {
      socket.connect(new InetSocketAddress(coordinator.host(), coordinator.port()), TIMEOUT_MILLIS);
      socket.setSoTimeout(TIMEOUT_MILLIS);
      socket.startHandshake();
      X509Certificate certificate = (X509Certificate) socket.getSession().getPeerCertificates()[0];
      return new TlsProbe(
          Stream.ofNullable(certificate.getSubjectAlternativeNames())
              .flatMap(Collection::stream)
              .flatMap(name -> NodeIdentity.parse(String.valueOf(name.get(1))).stream())
              .findFirst()
              .orElseThrow(() -> new IOException("it is not a sonde")),
          socket.getLocalAddress());
    } catch (SSLHandshakeException e) {
      if (e.getCause() instanceof CertificateException) {
        throw new BadInputException(
            "The certificate of %s is not of the cluster in %s; copy the folder that the coordinator has as --credentials."
                .formatted(coordinator, credentials),
            e);
      }
      throw e;
    } catch (CertificateParsingException e) {
      throw new IOException(e);
    }
  }
}
