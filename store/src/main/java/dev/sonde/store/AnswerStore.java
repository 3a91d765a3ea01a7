package dev.sonde.store;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.EstimateStep;
import dev.sonde.store.Journal.Fact;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Keeps a goal's answer. The latest one is a cache, {@link SavedAnswer}; whatever the runs would
 * not give again goes into the journal.
 *
 * @param key names the question; what was kept for another is passed over
 */
public record AnswerStore(StudyFolder folder, Journal journal, String key) {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** The latest answer or, if its file is lost, the pinned one. */
  public <A extends Answer> Optional<A> read(Class<A> type) {
    return SavedAnswer.read(folder, key, type).or(() -> readFact(Fact.PINNED_ANSWER, type));
  }

  public void write(Answer answer) {
    SavedAnswer.write(folder, key, journalSteps(answer));
  }

  /** Writes an answer that rests on more than the emulators, such as a corrected posterior. */
  public void pin(Answer answer) {
    writeFact(Fact.PINNED_ANSWER, answer);
    write(answer);
  }

  /** Adds the answer's steps to those in the journal, and returns it with all of them. */
  public Answer journalSteps(Answer answer) {
    Answer whole = withEarlierSteps(answer);
    if (!whole.steps().isEmpty() && !whole.steps().equals(steps())) {
      writeFact(Fact.ANSWER_STEPS, whole.steps());
    }
    return whole;
  }

  /** Puts the journal's steps before the answer's own, which may have started afresh. */
  public Answer withEarlierSteps(Answer answer) {
    List<EstimateStep> own = answer.steps();
    return own.isEmpty()
        ? answer
        : answer.withSteps(
            Stream.concat(
                    steps().stream().filter(step -> step.runs() < own.get(0).runs()), own.stream())
                .toList());
  }

  /** What the goal has noted for its present stage. */
  public <T> Optional<T> stageState(Class<T> type) {
    return readFact(Fact.STAGE_STATE, type);
  }

  public void saveStageState(Object state) {
    writeFact(Fact.STAGE_STATE, state);
  }

  public void clearStageState() {
    journal.remove(Fact.STAGE_STATE);
  }

  private List<EstimateStep> steps() {
    return readFact(Fact.ANSWER_STEPS, EstimateStep[].class).map(List::of).orElse(List.of());
  }

  /** A fact is the key on one line, and JSON on the next. */
  private void writeFact(Fact fact, Object value) {
    try {
      journal.save(fact, key + "\n" + JSON.writeValueAsString(value));
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException("What a goal keeps must be plain data.", e);
    }
  }

  private <T> Optional<T> readFact(Fact fact, Class<T> type) {
    Optional<String> text = journal.fact(fact).filter(kept -> kept.startsWith(key + "\n"));
    try {
      return text.isEmpty()
          ? Optional.empty()
          : Optional.of(JSON.readValue(text.get().substring(key.length() + 1), type));
    } catch (JsonProcessingException e) {
      throw new StoreException(
          "The journal in %s has an answer that this sonde cannot read.".formatted(folder.path()),
          e);
    }
  }
}
