package dev.sonde.actors.cluster.worker;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sonde.actors.cluster.protocol.RemoteAttempt;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WorkerFolderTest {
  private static final String STUDY = "b261ec4a-baf2-47c9-b116-c204ab1f5c2e";
  private static final RemoteAttempt ID = new RemoteAttempt(7, 1, "0123abcd");
  private static final WorkerFolder.Order ORDER =
      new WorkerFolder.Order("digest", Map.of("x", 0.5));

  @TempDir Path scratch;

  @Test
  void whatElseLiesInTheFolderIsLeftAlone() throws IOException {
    Path out = Files.createDirectories(scratch.resolve("project/out"));
    Path results = Files.writeString(out.resolve("results.csv"), "precious");
    Path lookalike = Files.writeString(out.resolve("2024-1-20240131"), "precious");
    Files.createDirectory(out.resolve("plots"));
    WorkerFolder folder = new WorkerFolder(scratch);
    folder.save(STUDY, ID, ORDER);

    assertThat(folder.orders()).isEqualTo(Map.of(STUDY, Map.of(ID, ORDER)));
    assertThat(results).hasContent("precious");
    assertThat(lookalike).hasContent("precious");
  }

  @Test
  void aDamagedOrderIsPassedOverAndTheOthersAreTakenUp() throws IOException {
    WorkerFolder folder = new WorkerFolder(scratch);
    folder.save(STUDY, ID, ORDER);
    Files.writeString(scratch.resolve(STUDY).resolve("out/8-1-0123abcd"), "");

    assertThat(folder.orders()).isEqualTo(Map.of(STUDY, Map.of(ID, ORDER)));
  }
}
