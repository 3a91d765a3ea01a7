package dev.sonde.app.study;

import dev.sonde.actors.Campaign;
import dev.sonde.actors.Crew;
import dev.sonde.actors.Event;
import dev.sonde.config.Study;
import dev.sonde.config.StudyFile;
import dev.sonde.simulators.Simulator;
import dev.sonde.store.Journal;
import dev.sonde.store.Requests;
import dev.sonde.store.StudyFolder;
import dev.sonde.store.Tenure;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;

/** A study folder that this process has to itself, to run. */
public record OpenStudy(StudyFolder folder, Tenure lock, Journal journal, Consumer<String> tell)
    implements AutoCloseable {
  /** Makes the folder if there is none. */
  public static OpenStudy at(Path path, Consumer<String> tell) {
    StudyFolder folder = StudyFolder.create(path);
    Tenure lock = folder.lock();
    try {
      new Requests(folder).clear();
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
  public Study admit(Study written, EarlierRuns earlier, boolean sameSimulator, String copy) {
    Optional<Integer> raised = Raise.standing(written, journal);
    raised.ifPresent(
        runs ->
            tell.accept(
                "The budget was raised to %d while the study ran; that holds until budget.runs is changed."
                    .formatted(runs)));
    Study study = raised.map(runs -> StudyFile.withBudget(written, runs)).orElse(written);
    new Intake(study, earlier, sameSimulator).into(folder, journal).forEach(tell);
    folder.saveStudyCopy(copy);
    return study;
  }

  /** To its end, giving way to whoever knocks for the journal. */
  public Event.Ended run(Study study, Simulator simulator, Crew crew, Consumer<Event> watcher)
      throws InterruptedException {
    for (Study now = study; ; ) {
      Event.Ended ended =
          new Stages(
                  now,
                  folder,
                  journal,
                  stage -> Campaign.run(stage, folder, journal, simulator, crew, watcher),
                  tell)
              .run();
      if (ended.verdict() != Event.Verdict.KNOCKED) {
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
