package dev.sonde.engine.requests;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.sonde.config.data.RunTable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a user can ask of a study's journal, whether or not the study is running. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
@JsonSubTypes({
  @JsonSubTypes.Type(value = StudyRequest.Ask.class, name = "ask"),
  @JsonSubTypes.Type(value = StudyRequest.Tell.class, name = "tell"),
  @JsonSubTypes.Type(value = StudyRequest.RaiseBudget.class, name = "raise")
})
public sealed interface StudyRequest {
  /** Hands out runs to be made elsewhere. They are fewer where the study needs no more. */
  record Ask(@JsonProperty("count") int count) implements StudyRequest {}

  /** Takes the results of runs that were made elsewhere: all of the rows, or none. */
  record Tell(@JsonProperty("rows") List<Row> rows) implements StudyRequest {
    public static Tell of(List<RunTable.Row> rows) {
      return new Tell(
          rows.stream()
              .map(
                  row ->
                      new Row(
                          row.place(),
                          row.number().orElse(null),
                          row.inputs(),
                          row.outputs(),
                          row.fields(),
                          row.failure()))
              .toList());
    }

    List<RunTable.Row> tableRows() {
      return rows.stream()
          .map(
              row ->
                  new RunTable.Row(
                      row.place,
                      Optional.ofNullable(row.number),
                      row.inputs,
                      row.outputs,
                      row.fields,
                      row.failure))
          .toList();
    }
  }

  /** A {@link RunTable.Row} as it is written to the inbox. */
  record Row(
      @JsonProperty("place") String place,
      @JsonProperty("number") @Nullable Integer number,
      @JsonProperty("inputs") Map<String, Double> inputs,
      @JsonProperty("outputs") Map<String, Double> outputs,
      @JsonProperty("fields") Map<String, double[]> fields,
      @JsonProperty("failure") String failure) {}

  /** Adds so many runs to the budget. */
  record RaiseBudget(@JsonProperty("runs") int runs) implements StudyRequest {}
}
