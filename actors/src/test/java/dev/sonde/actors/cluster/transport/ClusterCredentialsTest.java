package dev.sonde.actors.cluster.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sonde.model.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClusterCredentialsTest {
  @TempDir Path folder;
  private Path key;
  private Path certificate;

  @BeforeEach
  void create() throws IOException {
    ClusterCredentials.create(folder);
    key = folder.resolve("cluster.key");
    certificate = folder.resolve("cluster.pem");
  }

  @Test
  void theFilesAreByteForByteThoseOfTheFirstReleaseAndLoad() throws IOException {
    assertThat(Files.readString(key)).isEqualTo(asReleased("PRIVATE KEY", key));
    assertThat(Files.readString(certificate)).isEqualTo(asReleased("CERTIFICATE", certificate));
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(key)))
        .isEqualTo("rw-------");
    assertLoads();
  }

  @ParameterizedTest
  @ValueSource(strings = {"\r\n", "\n    ", " ", ""})
  void filesWhoseLineEndsWereChangedByPastingStillLoad(String lineEnd) throws IOException {
    for (Path file : List.of(key, certificate)) {
      Files.writeString(file, "\uFEFF" + Files.readString(file).replace("\n", lineEnd));
    }
    assertLoads();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "not a key",
        "-----BEGIN PRIVATE KEY-----\nMEEC",
        "-----BEGIN PRIVATE KEY-----\n?!?!\n-----END PRIVATE KEY-----\n",
        "-----BEGIN PRIVATE KEY-----\nAAAA\n-----END PRIVATE KEY-----\n"
      })
  void aDamagedKeyIsCalledDamagedAndNotMissing(String text) throws IOException {
    Files.writeString(key, text);

    assertThatThrownBy(() -> ClusterCredentials.read(folder))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("are damaged");
  }

  private void assertLoads() {
    NodeIdentity identity = new NodeIdentity("1.0", new Endpoint("worker", 0));
    assertThat(ClusterCredentials.read(folder).context(identity).getProtocol())
        .isEqualTo("TLSv1.2");
  }

  /** The file's content as release 0.1.0 wrote it, with the JDK's Base64. */
  private static String asReleased(String type, Path file) throws IOException {
    byte[] der =
        Base64.getMimeDecoder().decode(Files.readString(file).replaceAll("-----[A-Z ]+-----", ""));
    return "-----BEGIN %s-----\n%s\n-----END %s-----\n"
        .formatted(type, Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(der), type);
  }
}
