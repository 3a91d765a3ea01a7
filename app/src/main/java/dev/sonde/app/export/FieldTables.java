package dev.sonde.app.export;

import dev.sonde.app.status.FieldFitSummary;
import dev.sonde.app.terminal.Terminal;
import dev.sonde.config.study.CellLayout;
import dev.sonde.config.table.CsvWriter;
import dev.sonde.config.table.Table;
import dev.sonde.config.text.TextFormat;
import dev.sonde.engine.resume.CellLayouts;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.model.BadInputException;
import dev.sonde.model.fields.FieldEmulator;
import dev.sonde.model.fields.FieldQuality;
import dev.sonde.model.fields.FieldRuns;
import dev.sonde.store.Journal;
import dev.sonde.store.Run;
import dev.sonde.store.SavedSnapshot;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The tables that {@code export} makes of a field's runs and of its emulator's quality. */
public record FieldTables(
    StoredStudy stored, ExportOptions options, Terminal terminal, CsvWriter csv) {
  public static final List<String> NAMES = List.of("field", "modes", "r2");

  public void write(String name) {
    switch (name) {
      case "field" -> values();
      case "modes" -> modes();
      default -> r2();
    }
  }

  private void values() {
    int field = stored.study().fieldIndex(options.field);
    try (Journal journal = stored.folder().readJournal()) {
      boolean first = true;
      for (Run run :
          stored.runs().stream().filter(run -> run.status() == Run.Status.SUCCEEDED).toList()) {
        double[] values =
            journal.field(run.number(), stored.study().fieldNames().get(field)).orElseThrow();
        if (first) {
          CellLayout layout = CellLayouts.of(stored, field, values.length);
          csv.row(
              Stream.concat(
                      Stream.of("run"), IntStream.range(0, values.length).mapToObj(layout::name))
                  .toList());
          first = false;
        }
        csv.row(Stream.concat(Stream.of(run.number()), Arrays.stream(values).boxed()).toList());
      }
    }
  }

  private void modes() {
    List<String> names = stored.study().fieldNames();
    List<Integer> wanted =
        options.field == null && !names.isEmpty()
            ? IntStream.range(0, names.size()).boxed().toList()
            : List.of(stored.study().fieldIndex(options.field));
    List<SavedSnapshot.Field> fields =
        stored.saved().orElseGet(() -> SavedSnapshot.of("", stored.snapshot())).fields();
    csv.row(List.of("field", "mode", "share", "q2"));
    for (int j : wanted) {
      for (int k = 0; k < fields.get(j).shares().length; k++) {
        csv.row(
            List.of(
                names.get(j),
                k + 1,
                fields.get(j).shares()[k],
                fields.get(j).modes().get(k).accuracy().q2()));
      }
    }
  }

  private void r2() {
    if (options.test == null || options.testField == null) {
      throw new BadInputException(
          "r2 needs runs that the study has not seen: give --test TABLE and --test-field NAME=FILE.");
    }
    NamedFile given = NamedFile.of("--test-field", options.testField);
    int field = stored.study().fieldIndex(given.name());
    Table table = Table.read(options.test);
    FieldEmulator emulator = stored.snapshot().fields().get(field).emulator();
    CellLayout layout = CellLayouts.of(stored, field, emulator.basis().cells());
    FieldRuns test = TestFields.read(table, given.file(), stored.study().space(), layout);
    TestFields.requireCells(given.file(), test.cells(), layout.size());
    FieldQuality quality = FieldQuality.onTestRuns(emulator, test);
    CellTable rows = new CellTable(csv, layout, List.of("r2"));
    Arrays.stream(quality.r2()).forEach(r2 -> rows.accept(List.of(r2)));
    terminal.say(
        "On %s: %s."
            .formatted(
                TextFormat.count(test.size(), "test run"),
                FieldFitSummary.figures(quality.accuracy(), quality.medianR2())));
  }
}
