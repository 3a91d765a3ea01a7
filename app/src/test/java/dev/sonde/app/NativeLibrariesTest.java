package dev.sonde.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs a study on a machine with folders that are noexec, read-only or full, or an old glibc. */
@Timeout(180)
@Tag("system")
class NativeLibrariesTest {
  /** JavaCPP then finds no build of its own, and fails as it does on an old glibc. */
  private static final String UNBUNDLED = "-Dorg.bytedeco.javacpp.platform=none";

  @TempDir Path scratch;

  @BeforeEach
  void writeStudy() throws Exception {
    Needs.program("unshare");
    Needs.require(
        new ProcessBuilder("unshare", "-m", "mount", "-t", "tmpfs", "tmpfs", scratch.toString())
                .start()
                .waitFor()
            == 0,
        "the right to mount a tmpfs");
    Files.createDirectory(scratch.resolve("home"));
    Files.createDirectory(scratch.resolve("tmp"));
    Files.writeString(
        scratch.resolve("study.conf"),
        """
        name = line, inputs = [{ name = a, range = [0, 1] }], outputs = [{ name = y }]
        simulator.command = [echo, y, "{a}"]
        emulator { inference = map, kernel = matern52, warp = none }
        budget.runs = 8
        """);
  }

  @ParameterizedTest
  @CsvSource({"exec, noexec", "noexec, exec", "ro, exec", "size=64k, exec", "size=8m, exec"})
  void oneUsableFolderIsEnough(String home, String tmp) throws Exception {
    assertThat(run(home, tmp, "", "").expect(0).err()).doesNotContain("portable");
    assertThat(log()).contains("; OpenBLAS,");
  }

  @Test
  void withNoUsableFolderEachIsNamedWithItsFault() throws Exception {
    assertThat(run("ro", "noexec", "", "").expect(1).err())
        .contains(
            "home/.cache/sonde/native (Read-only file system)",
            "(it is mounted noexec)",
            "set XDG_CACHE_HOME");
  }

  @Test
  void aTemporaryFolderThatOthersCanWriteToIsNotUsed() throws Exception {
    String folder = "tmp/sonde-" + System.getProperty("user.name");

    assertThat(run("noexec", "exec", "mkdir -m 777 " + folder, "").expect(1).err())
        .contains(folder + " (it is not yours alone)");
  }

  @Test
  void withRoomOnlyForSqliteTheWarningSaysSo() throws Exception {
    assertThat(run("size=8m", "noexec", "", "-Dsonde.openblas=/absent").expect(0).err())
        .contains("portable path", "100 MB are free", "set XDG_CACHE_HOME");
  }

  @Test
  void theSystemsOpenBlasStandsInForTheBundledOne() throws Exception {
    Needs.require(
        new ProcessBuilder("sh", "-c", "/sbin/ldconfig -p | grep -q 'libopenblasp*.so.0'")
                .start()
                .waitFor()
            == 0,
        "libopenblas0");

    assertThat(run("exec", "noexec", "", UNBUNDLED).expect(0).err()).doesNotContain("portable");
    assertThat(log()).contains("the system's OpenBLAS");
  }

  @Test
  void withNeitherTheWarningSaysWhatIsNeeded() throws Exception {
    assertThat(
            run("exec", "exec", "", UNBUNDLED + " -Dsonde.openblas=/absent/libblas.so")
                .expect(0)
                .err())
        .containsOnlyOnce("portable path")
        .contains("/absent/libblas.so", "glibc 2.34", "libopenblas0");
    assertThat(log()).contains("; Java,");
  }

  private String log() throws IOException {
    return Files.readString(scratch.resolve("line.sonde/sonde.log"));
  }

  /** Mounts the home and the temporary folder with these options, for this one process. */
  private Cli run(String home, String tmp, String setUp, String javaOptions)
      throws IOException, InterruptedException {
    String script =
        """
        mount -t tmpfs -o %s tmpfs home
        mount -t tmpfs -o %s tmpfs tmp
        for other in /var/tmp /dev/shm; do mount --bind $other $other; mount -o remount,bind,ro $other; done
        %s
        exec "$@"
        """
            .formatted(home, tmp, setUp);
    ProcessBuilder builder =
        Cli.command(
                List.of("unshare", "-m", "sh", "-ec", script, "sh"),
                "run",
                "study.conf",
                "--dir",
                "line.sonde",
                "--no-serve")
            .directory(scratch.toFile())
            .redirectErrorStream(true);
    builder.environment().keySet().removeAll(Set.of("XDG_CACHE_HOME", "XDG_RUNTIME_DIR", "TMPDIR"));
    builder.environment().put("HOME", scratch + "/home");
    builder
        .environment()
        .put(
            "JAVA_TOOL_OPTIONS",
            "-Duser.home=%1$s/home -Djava.io.tmpdir=%1$s/tmp %2$s".formatted(scratch, javaOptions));
    Process process = builder.start();
    String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    return new Cli(process.waitFor(), "", printed.replaceFirst("Picked up .*\n", ""));
  }
}
