package dev.sonde.goals.plugin;

import dev.sonde.model.analysis.Answer;
import java.util.List;
import java.util.Map;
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
    Function<AnsweredStudy, Object> value,
    Object unanswered,
    Optional<String> gaugeHelp) {
  public static <A extends Answer> StatusField number(
      String key, Class<A> type, ToDoubleFunction<A> value) {
    return new StatusField(
        key,
        List.of("number", "null"),
        answered -> value.applyAsDouble(answered.answer(type)),
        Double.NaN,
        Optional.empty());
  }

  public static <A extends Answer> StatusField flag(String key, Class<A> type, Predicate<A> value) {
    return new StatusField(
        key,
        List.of("boolean"),
        answered -> value.test(answered.answer(type)),
        false,
        Optional.empty());
  }

  /** Numbers and labels by name; null while there are none. */
  public static StatusField object(
      String key, Function<AnsweredStudy, Optional<Map<String, Object>>> value) {
    return new StatusField(
        key,
        List.of("object", "null"),
        answered -> value.apply(answered).<Object>map(own -> own).orElse(Double.NaN),
        Double.NaN,
        Optional.empty());
  }

  public StatusField withGauge(String help) {
    return new StatusField(key, jsonTypes, value, unanswered, Optional.of(help));
  }
}
