package dev.sonde.benchmarks;

import dev.sonde.config.table.Table;
import java.io.IOException;
import java.nio.file.Path;

/**
 * The default {@code sonde fit} of a folder's train.csv, and how it predicts its test.csv, whose
 * last column is the output.
 */
record TableFit(TestScore score, double seconds) {
  static TableFit of(Path data) throws IOException, InterruptedException {
    try (ScratchFolder scratch = ScratchFolder.create()) {
      double seconds =
          Launcher.run(scratch.path(), "fit", data.resolve("train.csv").toString(), "--dir", "fit");
      Launcher.run(scratch.path(), "predict", "fit", data.resolve("test.csv").toString());
      return new TableFit(
          score(
              Table.read(scratch.path().resolve("out.txt")), Table.read(data.resolve("test.csv"))),
          seconds);
    }
  }

  static TestScore score(Table predicted, Table test) {
    String output = test.columns().get(test.columns().size() - 1);
    return TestScore.of(
        test.numbers(output),
        predicted.numbers(output + "_mean"),
        predicted.numbers(output + "_sd"),
        predicted.numbers(output + "_q025"),
        predicted.numbers(output + "_q975"));
  }
}
