package dev.sonde.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sonde.app.cli.SondeCommand;
import dev.sonde.app.terminal.Terminal;
import dev.sonde.config.table.Table;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** One use of the command line, and what came of it. */
record Cli(int status, String out, String err) {
  static Cli sonde(Object... arguments) {
    return onTerminal(0, arguments);
  }

  static Cli run(Path study, Path dir, String... overrides) {
    return sonde(
        Stream.concat(
                Stream.of("run", study, "--dir", dir, "--no-serve"),
                Arrays.stream(overrides).flatMap(key -> Stream.of("--set", key)))
            .toArray());
  }

  static Cli onTerminal(int columns, Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        SondeCommand.execute(
            new Terminal(new PrintWriter(out), new PrintWriter(err), columns),
            Arrays.stream(arguments).map(Object::toString).toArray(String[]::new));
    return new Cli(status, out.toString(), err.toString());
  }

  /** In a JVM of its own, which a test can kill. Everything that it prints goes to the log. */
  static Process spawn(Path log, Object... arguments) throws IOException {
    return spawnWith(Map.of(), log, arguments);
  }

  static Process spawnWith(Map<String, String> environment, Path log, Object... arguments)
      throws IOException {
    var builder =
        command(List.of(), arguments).redirectErrorStream(true).redirectOutput(log.toFile());
    builder.environment().putAll(environment);
    return builder.start();
  }

  /** {@code prefix} goes before java. */
  static ProcessBuilder command(List<String> prefix, Object... arguments) {
    List<Object> java =
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java"),
            // These JVMs are many and short-lived, so most of their cost is their start.
            "-XX:TieredStopAtLevel=1",
            "-XX:+UnlockDiagnosticVMOptions",
            "-XX:-BytecodeVerificationRemote",
            "-Xmn128m",
            "-XX:+UseSerialGC",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName());
    return new ProcessBuilder(
        Stream.of(prefix, java, List.of(arguments))
            .flatMap(List::stream)
            .map(Object::toString)
            .toList());
  }

  Cli expect(int expected) {
    assertThat(status).as(err).isEqualTo(expected);
    assertThat(err).doesNotContain("\tat ");
    return this;
  }

  JsonNode json() throws IOException {
    return new ObjectMapper().readTree(expect(0).out);
  }

  Table table(Path scratch) throws IOException {
    return Table.read(
        Files.writeString(Files.createTempFile(scratch, "out", ".csv"), expect(0).out));
  }
}
