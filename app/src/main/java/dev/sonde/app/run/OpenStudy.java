package dev.sonde.app.run;

import dev.sonde.actors.Campaign;
import dev.sonde.actors.WorkerPool;
import dev.sonde.config.reader.StudyFile;
import dev.sonde.config.study.Study;
import dev.sonde.engine.CampaignEvent;
import dev.sonde.engine.campaign.StageRunner;
import dev.sonde.engine.requests.BudgetRaise;
import dev.sonde.engine.requests.RequestQueue;
import dev.sonde.engine.requests.StudyClient;
import dev.sonde.engine.resume.ImportedRuns;
import dev.sonde.engine.resume.StudyReconciler;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.simulators.Simulator;
import dev.sonde.store.ControlFiles;
import dev.sonde.store.Journal;
import dev.sonde.store.JournalLease;
import dev.sonde.store.StudyFolder;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;

/** A study folder that this process has to itself, to run. */
public record OpenStudy(
    StudyFolder folder,
    JournalLease lock,
    Journal journal,
    RequestQueue requests,
    Consumer<String> tell)
    implements AutoCloseable {
  /** Makes the folder if there is none. */
  public static OpenStudy at(Path path, Consumer<String> tell) {
    StudyFolder folder = StudyFolder.create(path);
    JournalLease lock = folder.lock();
    try {
      new ControlFiles(folder).clear();
      Journal journal = folder.writeJournal(lock, tell);
      return new OpenStudy(folder, lock, journal, new RequestQueue(folder, journal), tell);
    } catch (RuntimeException e) {
      lock.close();
      throw e;
    }
  }

  /**
   * Takes the study in, and returns it with the budget that holds. {@code copy} is kept for the
   * user to read.
   */
  public Study admit(Study written, ImportedRuns earlier, boolean sameSimulator, String copy) {
    Optional<Integer> raised = BudgetRaise.standing(written, journal);
    raised.ifPresent(
        runs ->
            tell.accept(
                "The budget was raised to %d while the study ran; that holds until budget.runs is changed."
                    .formatted(runs)));
    Study study = raised.map(runs -> StudyFile.withBudget(written, runs)).orElse(written);
    new StudyReconciler(study, earlier, sameSimulator).into(folder, journal).forEach(tell);
    folder.saveStudyCopy(copy);
    return study;
  }

  /**
   * Runs the study to its end. Requests that come after that turn to the journal, once it is free.
   */
  public CampaignEvent.Ended run(
      Study study, Simulator simulator, WorkerPool workers, Consumer<CampaignEvent> watcher)
      throws InterruptedException {
    try (requests) {
      return StageRunner.runStudy(
          study,
          folder,
          journal,
          plan -> Campaign.run(plan, folder, journal, simulator, workers, requests, watcher),
          tell);
    }
  }

  /** For this process's own server. */
  public StudyClient client() {
    return new StudyClient(folder, Optional.of(requests));
  }

  public StoredStudy stored() {
    return StoredStudy.read(folder, journal);
  }

  @Override
  public void close() {
    try (lock;
        requests) {
      journal.close();
    }
  }
}
