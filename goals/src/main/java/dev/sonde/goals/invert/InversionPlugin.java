package dev.sonde.goals.invert;

import dev.sonde.config.goal.GoalContext;
import dev.sonde.config.goal.GoalReader;
import java.util.Optional;
import java.util.Set;

/** Inversion: how do the unobserved inputs vary from case to case? */
public final class InversionPlugin implements GoalReader {
  @Override
  public String type() {
    return "invert";
  }

  @Override
  public Optional<Result> read(GoalContext context) {
    return new InversionReader(context).read();
  }

  @Override
  public Set<String> designKeys() {
    return Set.of("alpha", "target-shift", "observations");
  }
}
