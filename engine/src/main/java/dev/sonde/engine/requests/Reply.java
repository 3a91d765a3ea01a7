package dev.sonde.engine.requests;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.List;
import java.util.Map;

/** What came of a {@link StudyRequest}. Whatever it reports is in the journal. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
@JsonSubTypes({
  @JsonSubTypes.Type(value = Reply.Asked.class, name = "asked"),
  @JsonSubTypes.Type(value = Reply.Told.class, name = "told"),
  @JsonSubTypes.Type(value = Reply.Raised.class, name = "raised"),
  @JsonSubTypes.Type(value = Reply.Refused.class, name = "refused"),
  @JsonSubTypes.Type(value = Reply.Failed.class, name = "failed")
})
public sealed interface Reply {
  /** Sentences for the user. */
  default List<String> notes() {
    return List.of();
  }

  record Asked(@JsonProperty("runs") List<AskedRun> runs, @JsonProperty("notes") List<String> notes)
      implements Reply {}

  record AskedRun(
      @JsonProperty("number") int number, @JsonProperty("inputs") Map<String, Double> inputs) {}

  /** {@code repeated} counts the rows that had been told before. */
  record Told(
      @JsonProperty("taken") int taken,
      @JsonProperty("repeated") int repeated,
      @JsonProperty("notes") List<String> notes)
      implements Reply {}

  record Raised(@JsonProperty("budget") int budget) implements Reply {}

  /** The request was wrong, and nothing was written. */
  record Refused(@JsonProperty("message") String message) implements Reply {}

  /** The study folder could not take it, and nothing was written. */
  record Failed(@JsonProperty("message") String message) implements Reply {}
}
