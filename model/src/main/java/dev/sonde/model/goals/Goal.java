package dev.sonde.model.goals;

import dev.sonde.model.design.Criterion;
import dev.sonde.model.emulation.Snapshot;
import java.util.Optional;

/** The question that a study answers: it says where to run, and when to stop. */
public interface Goal {
  Criterion criterion();

  /** Why no more runs are needed, as a phrase for the user; empty while they are. */
  Optional<String> reached(Snapshot snapshot);
}
