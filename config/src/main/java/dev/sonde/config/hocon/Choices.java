package dev.sonde.config.hocon;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;

/** The choices of a key, by the names that the study file gives them. */
public final class Choices {
  private Choices() {}

  public static <T> Map<String, T> of(List<T> values, Function<T, String> name) {
    Map<String, T> options = new LinkedHashMap<>();
    values.forEach(value -> options.putIfAbsent(name.apply(value), value));
    return options;
  }

  public static <E extends Enum<E>> Map<String, E> of(E[] values) {
    return of(List.of(values), value -> value.name().toLowerCase(Locale.ROOT).replace('_', '-'));
  }

  public static Map<String, String> words(String... words) {
    return of(List.of(words), word -> word);
  }
}
