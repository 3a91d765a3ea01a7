package dev.sonde.app;

import static dev.sonde.app.Cli.sonde;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sonde.config.table.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** sonde's figures beside those of other programs and of the papers. */
class ReferenceTest {
  @TempDir Path scratch;

  @ParameterizedTest
  @ValueSource(strings = {"matern52", "matern32", "exponential", "gaussian"})
  void aPinnedModelAgreesWithDiceKriging(String kernel) throws IOException {
    Path reference = Needs.shared("reference/kriging");
    Table predictions = Table.read(reference.resolve("predictions.csv"));
    Table left = Table.read(reference.resolve("leave-one-out.csv"));
    for (String trend : new String[] {"constant", "linear"}) {
      Path dir = scratch.resolve(trend);
      sonde(
              "fit",
              reference.resolve("runs.csv"),
              "--dir",
              dir,
              "--set",
              "emulator={kernel=%s, trend=%s, length-scales=[0.6, 9], variance=150}"
                  .formatted(kernel, trend))
          .expect(0);

      Table predicted = sonde("predict", dir, predictions.file()).table(scratch);
      Table loo = sonde("export", dir, "loo").table(scratch);
      for (String figure : new String[] {"mean", "sd"}) {
        assertThat(rows(predicted, "y_" + figure, predictions, kernel, trend))
            .hasSize(5)
            .containsExactly(rows(predictions, figure, predictions, kernel, trend), within(1e-6));
        assertThat(loo.numbers(figure))
            .containsExactly(rows(left, figure, left, kernel, trend), within(1e-6));
      }
    }
  }

  @Test
  @Tag("system")
  void nilsonKuuskIsPredictedAsWellAsInThePaper() throws IOException {
    Path data = Needs.shared("data/nilson-kuusk");
    sonde("fit", data.resolve("train.csv"), "--dir", scratch.resolve("fit")).expect(0);
    double[] means =
        sonde("predict", scratch.resolve("fit"), data.resolve("test.csv"))
            .table(scratch)
            .numbers("reflectance_mean");
    double[] truth = Table.read(data.resolve("test.csv")).numbers("reflectance");
    assertThat(
            Math.sqrt(
                IntStream.range(0, truth.length)
                    .mapToDouble(i -> Math.pow(means[i] - truth[i], 2))
                    .average()
                    .orElseThrow()))
        .isLessThanOrEqualTo(0.021);
  }

  private static double[] rows(
      Table table, String column, Table labels, String kernel, String trend) {
    double[] values = table.numbers(column);
    return IntStream.range(0, values.length)
        .filter(
            row ->
                labels.text(row, "kernel").equals(kernel)
                    && labels.text(row, "trend").equals(trend))
        .mapToDouble(row -> values[row])
        .toArray();
  }
}
