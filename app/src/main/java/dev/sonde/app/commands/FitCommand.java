package dev.sonde.app.commands;

import dev.sonde.app.study.EarlierRuns;
import dev.sonde.app.study.Intake;
import dev.sonde.app.study.Plans;
import dev.sonde.app.study.StoredStudy;
import dev.sonde.app.study.TestRuns;
import dev.sonde.app.terminal.Figures;
import dev.sonde.app.terminal.Findings;
import dev.sonde.app.terminal.FitAccount;
import dev.sonde.app.terminal.Terminal;
import dev.sonde.config.Study;
import dev.sonde.config.TableStudy;
import dev.sonde.config.table.CsvWriter;
import dev.sonde.config.table.Table;
import dev.sonde.model.BadInputException;
import dev.sonde.model.emulation.Accuracy;
import dev.sonde.model.emulation.Snapshot;
import dev.sonde.store.FolderLock;
import dev.sonde.store.Journal;
import dev.sonde.store.Run;
import dev.sonde.store.SavedSnapshot;
import dev.sonde.store.StudyFolder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "fit",
    header = "Fits emulators to a table of runs, with no study file.",
    description =
        "Each input's range is the span of its column. A row with an empty or NA output is a failed run. Fitting into the same folder again replaces the fit.")
final class FitCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(paramLabel = "TABLE", description = "A row per run, under a header of names.")
  Path file = Path.of("");

  @Option(
      names = "--dir",
      paramLabel = "DIR",
      required = true,
      description = "The study folder to write.")
  Path dir = Path.of("");

  @Option(
      names = "--output",
      paramLabel = "NAME",
      split = ",",
      description = "The outputs; by default the last numeric column.")
  List<String> outputs = new ArrayList<>();

  @Option(
      names = "--inputs",
      paramLabel = "NAME",
      split = ",",
      description = "The inputs; by default the other numeric columns, bar one named run or id.")
  List<String> inputs = new ArrayList<>();

  @Option(
      names = "--test",
      paramLabel = "TABLE",
      description =
          "Other runs, not used in the fit, to check it on. Their standardised residuals go to standard output.")
  @Nullable Path test;

  @Mixin Overrides overrides = new Overrides();

  FitCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    Table table = Table.read(file);
    Study study = TableStudy.of(table, outputs, inputs, overrides.values, terminal::say);
    EarlierRuns runs = EarlierRuns.of(study, List.of(table));
    if (runs.rows().stream().noneMatch(row -> row.failure().isEmpty())) {
      throw new BadInputException(
          "%s has no row with a value for every output (%s); fill some in, or name others with --output."
              .formatted(file, String.join(", ", study.outputNames())));
    }
    Optional<TestRuns> testRuns = Optional.ofNullable(test).map(path -> TestRuns.read(path, study));
    Plans.checkSize(study, runs.rows().size());
    StudyFolder folder = StudyFolder.create(dir);
    try (FolderLock lock = folder.lock();
        Journal journal = folder.writeJournal(lock)) {
      if (!journal.runs().stream().allMatch(Run::isImported)) {
        throw new BadInputException(
            dir
                + " holds the runs of a study; choose another --dir, or list the table under data.runs in that study.");
      }
      new Intake(study, runs, false).into(folder, journal).forEach(terminal::say);
      folder.saveStudyCopy(study.text().hocon());
      terminal.say(
          "Fitting %s of %s (%s): %s."
              .formatted(
                  String.join(", ", study.outputNames()),
                  Figures.count(study.space().dimension(), "input"),
                  String.join(", ", study.space().names()),
                  Findings.counts(journal.runs())));
      journal.save(Journal.Fact.STATE, "running");
      SavedSnapshot.discard(folder);
      Snapshot snapshot = StoredStudy.read(folder, journal).snapshot();
      SavedSnapshot.of(study.text().emulatorKey(), snapshot).write(folder);
      journal.atomically(
          () -> {
            journal.save(Journal.Fact.STATE, "done");
            journal.save(Journal.Fact.ENDING, "it was fitted to " + file.getFileName());
          });
      Map<String, Accuracy> tested =
          testRuns
              .map(others -> others.check(snapshot, new CsvWriter(terminal.out())))
              .orElse(Map.of());
      terminal.out().flush();
      for (int j = 0; j < snapshot.outputs().size(); j++) {
        String name = study.outputNames().get(j);
        terminal.say(
            new FitAccount(
                    name,
                    study.space().names(),
                    snapshot.outputs().get(j),
                    Optional.ofNullable(tested.get(name)))
                .text());
      }
    }
    terminal.say("Next:\n" + NextSteps.using(dir, study));
    return 0;
  }
}
