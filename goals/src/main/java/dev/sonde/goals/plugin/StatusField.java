package dev.sonde.goals.plugin;

import dev.sonde.model.analysis.Answer;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/**
 * A field of {@code status --json} that comes from a goal's answer.
 *
 * @param jsonTypes the types that its value may have, as JSON Schema names them
 * @param value reads it from the answer; a number that is not finite is written as null
 * @param unanswered the value until there is an answer
 * @param gaugeHelp present if the field is also the Prometheus gauge {@code sonde_<key>}
 */
public record StatusField(
    String key,
    List<String> jsonTypes,
    Function<Answer, Object> value,
    Object unanswered,
    Optional<String> gaugeHelp) {
  public static <A extends Answer> StatusField number(
      String key, Class<A> type, ToDoubleFunction<A> value) {
    return new StatusField(
        key,
        List.of("number", "null"),
        answer -> value.applyAsDouble(type.cast(answer)),
        Double.NaN,
        Optional.empty());
  }

  public static <A extends Answer> StatusField flag(String key, Class<A> type, Predicate<A> value) {
    return new StatusField(
        key, List.of("boolean"), answer -> value.test(type.cast(answer)), false, Optional.empty());
  }

  public StatusField withGauge(String help) {
    return new StatusField(key, jsonTypes, value, unanswered, Optional.of(help));
  }
}
