package dev.sonde.actors.cluster.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sonde.actors.cluster.coordinator.Coordinator;
import dev.sonde.actors.cluster.protocol.StudyBundle;
import dev.sonde.actors.cluster.worker.Worker;
import dev.sonde.model.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class ClusterAdmissionTest {
  @TempDir static Path scratch;
  private static Coordinator coordinator;
  private static ClusterCredentials own;

  @BeforeAll
  static void listen() throws IOException {
    own = credentials("own");
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    coordinator =
        new Coordinator(
            new Coordinator.Settings(
                new Endpoint("127.0.0.1", port),
                Optional.empty(),
                own,
                "2.0",
                Duration.ofMinutes(1)),
            new StudyBundle("id", Map.of(), List.of()),
            notice -> {});
  }

  @AfterAll
  static void close() {
    coordinator.close();
  }

  @Test
  void theCoordinatorItselfRefusesAClientThatTrustsItButHasNoCertificateOrAnotherClusters()
      throws Exception {
    NodeIdentity identity = new NodeIdentity("2.0", new Endpoint("worker", 0));
    KeyStore trusted = KeyStore.getInstance("JKS");
    trusted.load(null, null);
    try (InputStream pem = Files.newInputStream(scratch.resolve("own/cluster.pem"))) {
      trusted.setCertificateEntry(
          "own", CertificateFactory.getInstance("X.509").generateCertificate(pem));
    }
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(trusted);

    assertThat(probe(own.keys(identity), trust).identity().address())
        .isEqualTo(coordinator.address());
    assertThatThrownBy(() -> probe(null, trust)).isInstanceOf(IOException.class);
    assertThatThrownBy(() -> probe(credentials("other").keys(identity), trust))
        .isInstanceOf(IOException.class);
  }

  @Test
  void aWorkerOfAnotherVersionIsToldSo() throws IOException {
    try (Worker worker =
        new Worker(
            new Worker.Settings(
                coordinator.address(),
                Optional.empty(),
                Optional.empty(),
                own,
                "1.0",
                1,
                Files.createDirectory(scratch.resolve("worker"))),
            (study, root) -> {
              throw new AssertionError("It was sent the study.");
            },
            notice -> {})) {
      assertThatThrownBy(worker::run)
          .isInstanceOf(BadInputException.class)
          .hasMessageContainingAll("coordinator is sonde 2.0", "this worker is 1.0");
    }
    assertThat(coordinator.slots()).isEmpty();
  }

  private static TlsProbe probe(KeyManager[] keys, TrustManagerFactory trust)
      throws IOException, GeneralSecurityException {
    SSLContext context = SSLContext.getInstance("TLSv1.2");
    context.init(keys, trust.getTrustManagers(), null);
    return TlsProbe.exchange(coordinator.address(), context, scratch);
  }

  private static ClusterCredentials credentials(String name) throws IOException {
    ClusterCredentials.create(scratch.resolve(name));
    return ClusterCredentials.read(scratch.resolve(name));
  }
}
