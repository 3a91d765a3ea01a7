package dev.sonde.app.study;

import dev.sonde.actors.cluster.Bundle;
import dev.sonde.actors.cluster.Worker;
import dev.sonde.config.Study;
import dev.sonde.config.StudyFile;
import dev.sonde.simulators.command.CommandSettings;
import dev.sonde.store.Journal;
import dev.sonde.store.StudyFolder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;

/** A study on its way to a worker, and as the worker takes it up. */
public final class Bundles {
  private Bundles() {}

  /** Gives the study folder its id, if it has none. */
  public static Bundle pack(Study study, StudyFolder folder, Journal journal) throws IOException {
    if (journal.fact(Journal.Fact.ID).isEmpty()) {
      journal.save(Journal.Fact.ID, UUID.randomUUID().toString());
    }
    return Bundle.of(
        journal.fact(Journal.Fact.ID).orElseThrow(),
        Map.of(
            "keys",
            study.text().json(),
            "folder",
            study.text().folder().toString(),
            "observations",
            study.measurements().json()),
        study.program().isPresent() ? new Cargo(study.program().get()).paths() : List.of(),
        folder.path());
  }

  public static Worker.Setup unpack(
      Map<String, String> texts, Path root, Consumer<String> notices) {
    String folder = texts.getOrDefault("folder", "");
    try {
      // A path such as ../bin/model leads through it, even if nothing in it was sent.
      Files.createDirectories(Path.of(root.toString(), folder));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Study study =
        StudyFile.mirrored(
            texts.getOrDefault("keys", ""),
            root,
            Path.of(folder),
            texts.getOrDefault("observations", ""));
    // Runs that all fail at once would eat the budget.
    Optional<String> trouble =
        study
            .simulation()
            .map(Study.Simulation::coupling)
            .flatMap(
                coupling ->
                    coupling instanceof CommandSettings local
                        ? new Cargo(local)
                            .missing()
                            .map(
                                "it has no program %s; install it there, or put it beside the study file."
                                    ::formatted)
                        : coupling.obstacle());
    return new Worker.Setup(Plans.of(study), Plans.simulator(study, notices), trouble);
  }
}
