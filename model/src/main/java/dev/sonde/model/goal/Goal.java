package dev.sonde.model.goal;

import dev.sonde.model.acquisition.Criterion;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.fields.FieldSettings;
import dev.sonde.model.space.InputSpace;
import java.util.Optional;

/** The question that a study answers: it says where to run, and when to stop. */
public interface Goal {
  Criterion criterion();

  /** The same inputs, with the laws that the opening design is to follow. */
  default InputSpace openingLaw(InputSpace space) {
    return space;
  }

  /** Why no more runs are needed, as a phrase for the user; empty while they are. */
  Optional<String> reached(Snapshot snapshot);

  /**
   * Whether it needs each output as one differentiable process, and so cannot use floors or
   * regimes.
   */
  default boolean needsDifferentiableEmulators() {
    return false;
  }

  /**
   * Differs between goals that need other emulators of the same runs, so that saved ones are not
   * reused.
   */
  default String emulatorVariant() {
    return "";
  }

  /** How a field is to be emulated, given what the study asks. */
  default FieldSettings emulating(FieldSettings asked) {
    return asked;
  }

  /** Empty where the emulators are themselves the answer. */
  default Optional<GoalInference> inference() {
    return Optional.empty();
  }

  /** Whether no more work on this snapshot is needed. */
  default boolean isAnswered(Snapshot snapshot) {
    return inference().isEmpty()
        || snapshot.isEmpty()
        || snapshot.answer().filter(Answer::finished).isPresent();
  }
}
