package dev.sonde.config.goal;

import dev.sonde.config.hocon.Choices;
import dev.sonde.config.hocon.Setting;
import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;

/** The goals that {@code META-INF/services/dev.sonde.config.goal.GoalReader} lists. */
public final class GoalRegistry {
  // Not the thread's context class loader: in a host program, that one may not see sonde.
  private static final Map<String, GoalReader> BY_TYPE =
      Collections.unmodifiableMap(
          Choices.of(
              ServiceLoader.load(GoalReader.class, GoalReader.class.getClassLoader()).stream()
                  .map(ServiceLoader.Provider::get)
                  .toList(),
              GoalReader::type));

  private GoalRegistry() {}

  /** In the order listed. Of two goals with one type, the first on the class path is used. */
  public static Map<String, GoalReader> byType() {
    return BY_TYPE;
  }

  /** The goal that {@code goal.type} names, in any of its spellings. */
  public static Optional<GoalReader> namedBy(Setting type) {
    String word = String.valueOf(type.value().unwrapped()).toLowerCase(Locale.ROOT);
    return BY_TYPE.values().stream()
        .filter(goal -> goal.otherSpellings().contains(word))
        .findFirst()
        .or(() -> type.choice(BY_TYPE));
  }

  /** The goal of a type that is known to be valid. */
  public static GoalReader get(String type) {
    return Optional.ofNullable(BY_TYPE.get(type)).orElseThrow(() -> missing("The goal " + type));
  }

  /** The goal of a study that names none. */
  public static GoalReader defaultGoal() {
    return BY_TYPE.values().stream()
        .filter(GoalReader::isDefault)
        .findFirst()
        .orElseThrow(() -> missing("The default goal"));
  }

  private static IllegalStateException missing(String goal) {
    return new IllegalStateException(
        "%s is not registered; keep sonde's META-INF/services/%s on the class path."
            .formatted(goal, GoalReader.class.getName()));
  }
}
