package dev.sonde.goals.match;

import dev.sonde.config.goal.GoalContext;
import dev.sonde.config.goal.GoalReader;
import java.util.Optional;
import java.util.Set;

/** History matching: which inputs do the observations not rule out? */
public final class HistoryMatchPlugin implements GoalReader {
  @Override
  public String type() {
    return "history-match";
  }

  @Override
  public Optional<Result> read(GoalContext context) {
    return Optional.of(new MatchReader(context).read());
  }

  @Override
  public Set<String> designKeys() {
    return Set.of("target-doubt", "targets");
  }
}
