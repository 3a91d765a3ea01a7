package dev.sonde.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sonde.config.table.Table;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LongTablesTest {
  @TempDir Path scratch;

  @Test
  void aStatisticAloneIsThatColumnOfTheWholeTable() throws IOException {
    Path dir = fitted(30);
    Path points = points(700, "");
    Table whole = Cli.sonde("predict", dir, points).table(scratch);

    for (String stat : List.of("mean", "sd", "q025", "q975")) {
      Table only = Cli.sonde("predict", dir, points, "--stat", stat).table(scratch);
      assertThat(only.columns()).containsExactly("a", "b", "y_" + stat);
      assertThat(only.numbers("y_" + stat))
          .containsExactly(whole.numbers("y_" + stat), within(1e-7));
    }
  }

  @Test
  void aTableOfSeveralPartsGetsEachWarningOnceAndAFaultSaysWhatWasWritten() throws IOException {
    Path dir = fitted(30);

    Cli whole = Cli.sonde("predict", dir, points(150_000, "7,0.5\n"), "--stat", "mean");
    assertThat(whole.table(scratch).rowCount()).isEqualTo(150_002);
    assertThat(whole.err())
        .containsOnlyOnce("a is outside")
        .contains("at 2 points, first on line 2;");

    Cli cut =
        Cli.sonde("predict", dir, points(150_000, "seven,0.5\n").toString(), "--stat", "mean")
            .expect(2);
    assertThat(cut.err())
        .contains(":150003: column a")
        .contains("Only the first %d rows were written".formatted(cut.out().lines().count() - 1));
  }

  @Test
  @Tag("system")
  void aTableLargerThanTheHeapIsPredicted() throws IOException, InterruptedException {
    Path out = scratch.resolve("out.csv");
    ProcessBuilder command =
        Cli.command(List.of(), "predict", fitted(10), points(2_500_000, ""), "--stat", "mean");
    command.command(
        command.command().stream()
            .filter(word -> !word.startsWith("-XX:Tiered"))
            .map(word -> word.startsWith("-Xmn") ? "-Xmx160m" : word)
            .toList());

    assertThat(
            command
                .redirectOutput(out.toFile())
                .redirectError(scratch.resolve("err").toFile())
                .start()
                .waitFor())
        .isZero();
    try (Stream<String> lines = Files.lines(out)) {
      assertThat(lines.count()).isEqualTo(2_500_002);
    }
  }

  @Test
  @Tag("slow")
  void moreRunsThanCanBeKrigedExactlyAreFittedSavedAndExported() throws IOException {
    Path dir = fitted(6_000);

    Table predicted = Cli.sonde("predict", dir, points(200, "")).table(scratch);
    double[] a = predicted.numbers("a");
    double[] b = predicted.numbers("b");
    assertThat(Arrays.copyOfRange(predicted.numbers("y_mean"), 1, 201))
        .containsExactly(
            IntStream.rangeClosed(1, 200).mapToDouble(i -> y(a[i], b[i])).toArray(), within(1e-4));
    assertThat(Cli.sonde("export", dir, "loo").table(scratch).rowCount()).isEqualTo(1_000);
    assertThat(Cli.sonde("status", dir, "--json").json().at("/runs/succeeded").asInt())
        .isEqualTo(6_000);
  }

  private static double y(double a, double b) {
    return Math.sin(4 * a) + b * b;
  }

  private Path fitted(int runs) throws IOException {
    Random random = new Random(1);
    StringBuilder table = new StringBuilder("a,b,y\n");
    for (int i = 0; i < runs; i++) {
      double a = i < 2 ? i : random.nextDouble();
      double b = i < 2 ? i : random.nextDouble();
      table.append(a + "," + b + "," + y(a, b) + "\n");
    }
    Path dir = scratch.resolve("fit");
    Cli.sonde("fit", Files.writeString(scratch.resolve("runs.csv"), table), "--dir", dir).expect(0);
    return dir;
  }

  /** The first is outside the range of a. */
  private Path points(int count, String last) throws IOException {
    Random random = new Random(2);
    Path file = scratch.resolve("points.csv");
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("a,b\n2,0.5\n");
      for (int i = 0; i < count; i++) {
        out.write(random.nextDouble() + "," + random.nextDouble() + "\n");
      }
      out.write(last);
    }
    return file;
  }
}
