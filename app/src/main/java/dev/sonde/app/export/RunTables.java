package dev.sonde.app.export;

import dev.sonde.app.terminal.Terminal;
import dev.sonde.config.reader.NameValidator;
import dev.sonde.config.table.CsvWriter;
import dev.sonde.config.text.TextFormat;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.model.BadInputException;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.emulator.Emulator;
import dev.sonde.model.emulator.Prediction;
import dev.sonde.model.emulator.RunResults.Result;
import dev.sonde.simulators.program.Placeholders;
import dev.sonde.store.Run;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The tables that {@code export} makes of the runs, and of what the other runs predict for each.
 */
public record RunTables(StoredStudy stored, CsvWriter csv, Parallel parallel) {
  public static final List<String> NAMES = List.of("runs", "loo");

  public void write(String name) {
    if (name.equals("runs")) {
      runs();
    } else {
      leaveOneOut();
    }
  }

  private void runs() {
    List<String> inputs = stored.study().space().names();
    List<String> outputs = stored.study().outputNames();
    List<String> seeds = stored.study().listsSeeds() ? List.of(Placeholders.SEED) : List.of();
    csv.row(
        Stream.of(List.of("run", "status"), inputs, outputs, NameValidator.BOOKKEEPING, seeds)
            .flatMap(List::stream)
            .toList());
    for (Run run : stored.runs()) {
      List<Object> row = new ArrayList<>(List.of(run.number(), run.status().label()));
      Map<String, Object> shown = stored.study().space().shown(run.inputs());
      inputs.forEach(name -> row.add(shown.getOrDefault(name, Double.NaN)));
      outputs.forEach(name -> row.add(run.outputs().getOrDefault(name, Double.NaN)));
      row.addAll(
          List.of(
              run.criterion(),
              run.attempts(),
              time(run.started()),
              time(run.finished()),
              run.worker(),
              reason(run)));
      if (!seeds.isEmpty()) {
        row.add(run.isGiven() ? "" : stored.study().runSeed(run.number()));
      }
      csv.row(row);
    }
  }

  /** A run's reason and error output on one line, so that each row stays one line. */
  private static String reason(Run run) {
    String errors = run.errorOutput().strip().replaceAll("\\s*\\R\\s*", " | ");
    return Terminal.printable(
        errors.isEmpty() ? run.reason() : run.reason() + "; it printed: " + errors);
  }

  private static String time(Optional<Instant> instant) {
    return instant.map(TextFormat::time).orElse("");
  }

  private void leaveOneOut() {
    if (stored.study().outputs().isEmpty()) {
      throw new BadInputException(
          "loo is for outputs that are numbers; for a field, export modes or r2.");
    }
    Snapshot snapshot = stored.snapshot();
    List<Result> runs = snapshot.results().successes();
    csv.row(List.of("run", "output", "observed", "mean", "sd", "set_aside"));

    for (int j = 0; j < snapshot.outputs().size(); j++) {
      Emulator emulator = snapshot.emulators().get(j);
      List<Prediction> left = emulator.leaveOneOut(parallel);
      int[] setAside = emulator.setAside();
      boolean approximate = emulator.isApproximate();
      for (int i :
          IntStream.range(0, runs.size())
              .filter(
                  run ->
                      emulator.isTop(runs.get(run).point())
                          && !(approximate && Double.isNaN(left.get(run).mean())))
              .toArray()) {
        csv.row(
            List.of(
                runs.get(i).run(),
                stored.study().outputNames().get(j),
                emulator.data().values()[i],
                left.get(i).mean(),
                left.get(i).sd(),
                Arrays.binarySearch(setAside, i) >= 0 ? 1 : 0));
      }
    }
  }
}
