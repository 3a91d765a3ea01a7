package dev.sonde.app.run;

import dev.sonde.actors.Campaign;
import dev.sonde.actors.WorkerPool;
import dev.sonde.config.reader.StudyFile;
import dev.sonde.config.study.Study;
import dev.sonde.engine.CampaignEvent;
import dev.sonde.engine.requests.BudgetRaise;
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
    StudyFolder folder, JournalLease lock, Journal journal, Consumer<String> tell)
    implements AutoCloseable {
  /** Makes the folder if there is none. */
  public static OpenStudy at(Path path, Consumer<String> tell) {
    StudyFolder folder = StudyFolder.create(path);
    JournalLease lock = folder.lock();
    try {
      new ControlFiles(folder).clear();
      return new OpenStudy(folder, lock, folder.writeJournal(lock), tell);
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

  /** To its end, giving way to whoever knocks for the journal. */
  public CampaignEvent.Ended run(
      Study study, Simulator simulator, WorkerPool crew, Consumer<CampaignEvent> watcher)
      throws InterruptedException {
    for (Study now = study; ; ) {
      CampaignEvent.Ended ended =
          new StageRunner(
                  now,
                  folder,
                  journal,
                  stage -> Campaign.run(stage, folder, journal, simulator, crew, watcher),
                  tell)
              .run();
      if (ended.verdict() != CampaignEvent.Verdict.KNOCKED) {
        return ended;
      }
      lock.giveWay();
      int budget = stored().study().budget().runs();
      if (budget != now.budget().runs()) {
        tell.accept("The budget is raised to %d.".formatted(budget));
        now = StudyFile.withBudget(now, budget);
      }
    }
  }

  public StoredStudy stored() {
    return StoredStudy.read(folder, journal);
  }

  @Override
  public void close() {
    try (lock) {
      journal.close();
    }
  }
}
