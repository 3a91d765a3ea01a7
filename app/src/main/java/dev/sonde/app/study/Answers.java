package dev.sonde.app.study;

import dev.sonde.actors.Threads;
import dev.sonde.app.terminal.Account;
import dev.sonde.app.terminal.InversionAccount;
import dev.sonde.app.terminal.MatchAccount;
import dev.sonde.config.Study;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.goals.Goal;
import dev.sonde.model.goals.HistoryMatch;
import dev.sonde.model.goals.Invert;
import dev.sonde.model.inversion.InversionAnswer;
import dev.sonde.model.matching.MatchAnswer;
import dev.sonde.store.Run;
import dev.sonde.store.SavedAnswer;
import dev.sonde.store.StudyFolder;
import java.util.Optional;
import java.util.function.Consumer;

/** A goal's answer, as a study folder has it or as its journal gives it again. */
public final class Answers {
  private Answers() {}

  /** The study's goal, if it is of this kind. */
  public static <G extends Goal> Optional<G> goal(Study study, Class<G> kind) {
    return Optional.of(study.goal()).filter(kind::isInstance).map(kind::cast);
  }

  public static Optional<Answer> saved(StudyFolder folder, Study study) {
    return study
        .goal()
        .inquiry()
        .flatMap(inquiry -> SavedAnswer.read(folder, study.answerKey(), inquiry.answerType()));
  }

  public static <A extends Answer> Optional<A> saved(
      StudyFolder folder, Study study, Class<A> kind) {
    return saved(folder, study).filter(kind::isInstance).map(kind::cast);
  }

  /**
   * The saved one; or, where no sonde is at work on one that is behind, one drawn now and not
   * saved.
   */
  public static Answer current(StoredStudy stored, Consumer<String> tell) {
    Optional<Answer> saved = saved(stored.folder(), stored.study());
    if (saved.isPresent()
        && (stored.folder().isInUse()
            || (saved.get().finished() && !isStale(saved.get(), stored)))) {
      return saved.get();
    }
    tell.accept(
        "The folder holds no %sanswer; drawing one from its runs."
            .formatted(saved.isEmpty() ? "" : "finished "));
    try (Threads threads = new Threads()) {
      return stored
          .study()
          .goal()
          .inquiry()
          .orElseThrow()
          .finish(stored.refitted(threads), saved, Plans.of(stored.study()).answerSeed(), threads);
    }
  }

  public static Account account(StoredStudy stored, Answer answer) {
    // A running study's answer is always a few runs behind.
    boolean stale = answer.fittedOn() < (stored.folder().isInUse() ? 0.8 : 1) * informative(stored);
    return stored.study().goal() instanceof Invert invert
        ? new InversionAccount(invert, (InversionAnswer) answer, stale)
        : new MatchAccount(
            ((HistoryMatch) stored.study().goal()).problem(), (MatchAnswer) answer, stale);
  }

  /** Whether runs have ended since the answer was drawn. */
  static boolean isStale(Answer answer, StoredStudy stored) {
    return answer.fittedOn() < informative(stored);
  }

  private static long informative(StoredStudy stored) {
    return stored.runs().stream().filter(Run::isInformative).count();
  }
}
