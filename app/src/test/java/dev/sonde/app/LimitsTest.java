package dev.sonde.app;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sonde.model.Limits;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** One small JVM is given something past each limit, and must outlive them all. */
@Timeout(300)
@Tag("system")
class LimitsTest {
  private static final String END = "exit status ";
  private static final String STUDY =
      """
      name = large
      inputs = [{ name = x, range = [0, 1] }, { name = u, range = [0, 1] }]
      outputs = [{ name = y }]
      simulator { command = "echo y = {x} {u}" }
      budget { runs = 10 }
      """;

  @TempDir Path scratch;

  /** Takes a command line from each line of its input, with tabs between the arguments. */
  static final class Commands {
    private Commands() {}

    public static void main(String[] none) {
      new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8))
          .lines()
          .forEach(
              line -> {
                Cli result = Cli.sonde((Object[]) line.split("\t", -1));
                System.out.println(result.err().replace('\n', ' ') + END + result.status());
              });
    }
  }

  @Test
  void eachLimitIsRefusedByNameInHalfAGigabyte() throws IOException {
    Files.writeString(scratch.resolve("observed.csv"), "x,y\n" + "0.5,1\n".repeat(2001));
    Files.writeString(scratch.resolve("map.txt"), "0\n".repeat(1_000_001));
    Files.writeString(scratch.resolve("two.csv"), "x,y\n0,1\n1,2\n");
    Files.writeString(
        scratch.resolve("wide.csv"),
        IntStream.range(0, 1_000_001)
                .mapToObj(cell -> "c" + cell)
                .collect(Collectors.joining(",", "", "\n"))
            + ("0,".repeat(1_000_000) + "0\n").repeat(2));
    Path over = scratch.resolve("over.csv");
    try (var sparse = new RandomAccessFile(over.toFile(), "rw")) {
      sparse.setLength(Limits.FILE_BYTES + 1);
    }
    try (var under = Files.newBufferedWriter(scratch.resolve("under.csv"))) {
      under.write("x,y\n");
      String megabyte = "0.25,0.123456789\n".repeat((1 << 20) / 17);
      for (int i = 0; i < 255; i++) {
        under.write(megabyte);
      }
    }

    Files.writeString(scratch.resolve("repeats.csv"), "x,y\n" + "0.5,1\n".repeat(100_001));

    Map<String, String> refusals = new LinkedHashMap<>();
    refusals.put(check("budget.runs = 100001"), "budget.runs .* 100000.*2");
    refusals.put(
        check("budget.runs = 5001, outputs = [{ name = y, field = true }]"),
        "5000 .*with a field.*2");
    refusals.put(fit("repeats.csv"), "100001 runs, and the limit is 100000.*2");
    refusals.put(
        check("inputs = " + items(101, "{ name = x%d, range = [0, 1] }")),
        "inputs has 101 items, and the limit is 100.*2");
    refusals.put(
        check("outputs = " + items(501, "{ name = y%d }")),
        "outputs has 501 items, and the limit is 500.*2");
    refusals.put(
        check("outputs = [{ name = y, field = true, shape = [1001, 1000] }]"),
        "limit of 1000000 cells.*2");
    refusals.put(
        check(
                "outputs = [{ name = y, field = true, file = map.txt }]\n"
                    + "simulator.command = \"cp {study}/map.txt .\"")
            + "\t--try",
        "limit of 1000000 cells.*1");
    refusals.put(
        fit("two.csv") + "\t--field\tmap=" + scratch.resolve("wide.csv"),
        "limit of 1000000 cells.*2");
    refusals.put(
        check(
            "goal { type = invert, observations = observed.csv, noise { y = 1 }, prior = [{ input = u, mean = 0.5, sd = 0.1 }] }"),
        "2001 rows, and the limit is 2000.*2");
    refusals.put(check("simulator.slots = 4097"), "simulator.slots .* 4096.*2");
    refusals.put(fit("over.csv"), "limit of 256 MB.*2");
    refusals.put(
        check("simulator.command = \"ln -s {study}/over.csv outputs.json\"") + "\t--try",
        "limit of 256 MB.*1");
    refusals.put(fit("under.csv"), "under.csv: does not fit in the \\d+ MB of memory.*2");
    refusals.put(check("budget.runs = 5000"), "MB of memory, and the limit here is.*2");

    Path commands = Files.write(scratch.resolve("commands"), refusals.keySet());
    Process small =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx512m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-Djava.io.tmpdir=" + scratch,
                "-cp",
                System.getProperty("java.class.path"),
                Commands.class.getName())
            .redirectInput(commands.toFile())
            .redirectErrorStream(true)
            .start();
    try (var answers = small.inputReader(StandardCharsets.UTF_8)) {
      for (String refusal : refusals.values()) {
        assertThat(answers.readLine()).containsPattern(refusal + "$").contains(END);
      }
    } finally {
      small.destroyForcibly();
    }
  }

  private String check(String change) throws IOException {
    return "check\t"
        + Files.writeString(Files.createTempFile(scratch, "study", ".conf"), STUDY + change);
  }

  private String fit(String table) {
    return "fit\t" + scratch.resolve(table) + "\t--dir\t" + scratch.resolve("fitted");
  }

  private static String items(int count, String form) {
    return IntStream.range(0, count).mapToObj(form::formatted).toList().toString();
  }
}
