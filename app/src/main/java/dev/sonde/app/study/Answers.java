package dev.sonde.app.study;

import dev.sonde.actors.Threads;
import dev.sonde.config.Study;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.goals.Invert;
import dev.sonde.model.inversion.InversionAnswer;
import dev.sonde.store.Run;
import dev.sonde.store.SavedAnswer;
import dev.sonde.store.StudyFolder;
import java.util.Optional;

/** An inversion's answer, as a study folder has it or as its journal gives it again. */
public final class Answers {
  private Answers() {}

  public static Optional<Invert> goal(Study study) {
    return Optional.of(study.goal()).filter(Invert.class::isInstance).map(Invert.class::cast);
  }

  public static Optional<InversionAnswer> saved(StudyFolder folder, Study study) {
    return goal(study)
        .flatMap(goal -> SavedAnswer.read(folder, study.answerKey(), goal.answerType()));
  }

  /** Whether runs have ended since the answer was drawn. */
  public static boolean isStale(InversionAnswer answer, StoredStudy stored) {
    return answer.fittedOn() < stored.runs().stream().filter(Run::isInformative).count();
  }

  /** Samples until the answer is finished, and saves nothing. */
  public static InversionAnswer rebuilt(StoredStudy stored, Invert goal) {
    Snapshot snapshot = stored.snapshot();
    try (Threads threads = new Threads()) {
      return (InversionAnswer)
          goal.finish(snapshot, Plans.of(stored.study()).answerSeed(), threads);
    }
  }
}
