package dev.sonde.engine.study;

import dev.sonde.config.study.Study;
import dev.sonde.engine.ComputeThreads;
import dev.sonde.engine.ProgressNotes;
import dev.sonde.model.analysis.Answer;
import dev.sonde.store.AnswerStore;
import dev.sonde.store.Journal;
import dev.sonde.store.Run;
import dev.sonde.store.SavedAnswer;
import dev.sonde.store.StudyFolder;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/** A goal's answer, as a study folder has it or as its journal gives it again. */
public final class StoredAnswers {
  private StoredAnswers() {}

  public static Optional<Answer> saved(StudyFolder folder, Study study) {
    return study
        .goal()
        .inference()
        .flatMap(
            inference ->
                SavedAnswer.read(folder, study.answerKey(), inference.answerType())
                    .map(Answer.class::cast)
                    .or(
                        () ->
                            withJournal(
                                folder, study, answers -> answers.read(inference.answerType()))));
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
    try (ComputeThreads threads = new ComputeThreads()) {
      Answer drawn =
          ProgressNotes.finishing(
              stored.study().goal().inference().orElseThrow(),
              stored.refitted(threads),
              saved,
              CampaignPlans.of(stored.study()).answerSeed(),
              threads);
      return withJournal(
          stored.folder(), stored.study(), answers -> answers.withEarlierSteps(drawn));
    }
  }

  private static <T> T withJournal(StudyFolder folder, Study study, Function<AnswerStore, T> read) {
    try (Journal journal = folder.readJournal()) {
      return read.apply(new AnswerStore(folder, journal, study.answerKey()));
    }
  }

  /** Whether runs have ended since the answer was drawn. */
  static boolean isStale(Answer answer, StoredStudy stored) {
    return answer.fittedOn() < informative(stored);
  }

  public static long informative(StoredStudy stored) {
    return stored.runs().stream().filter(Run::isInformative).count();
  }
}
