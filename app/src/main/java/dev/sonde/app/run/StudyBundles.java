package dev.sonde.app.run;

import dev.sonde.actors.cluster.protocol.StudyBundle;
import dev.sonde.actors.cluster.worker.Worker;
import dev.sonde.config.reader.StudyFile;
import dev.sonde.config.study.Study;
import dev.sonde.engine.study.CampaignPlans;
import dev.sonde.simulators.process.LocalCoupling;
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
public final class StudyBundles {
  private StudyBundles() {}

  /** Gives the study folder its id, if it has none. */
  public static StudyBundle pack(Study study, StudyFolder folder, Journal journal)
      throws IOException {
    if (journal.fact(Journal.Fact.ID).isEmpty()) {
      journal.save(
          Journal.Fact.ID, folder.recordedId().orElseGet(() -> UUID.randomUUID().toString()));
    }
    folder.recordId(journal.fact(Journal.Fact.ID).orElseThrow());
    return StudyBundle.of(
        journal.fact(Journal.Fact.ID).orElseThrow(),
        Map.of(
            "keys",
            study.text().json(),
            "folder",
            study.text().folder().toString(),
            "observations",
            study.measurements().json()),
        study.program().isPresent() ? new StagedFiles(study.program().get()).paths() : List.of(),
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
                    coupling instanceof LocalCoupling local
                        ? new StagedFiles(local.command())
                            .missing()
                            .map(
                                "it has no program %s; install it there, or put it beside the study file."
                                    ::formatted)
                        : coupling.obstacle());
    return new Worker.Setup(
        CampaignPlans.of(study), CampaignPlans.simulator(study, notices), trouble);
  }
}
