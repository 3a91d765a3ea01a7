package dev.sonde.store;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.UncheckedIOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A {@link Run} as a row of the journal's table. */
final class RunRows {
  static final String INSERT =
      "INSERT OR REPLACE INTO runs VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)";
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final TypeReference<LinkedHashMap<String, Double>> VALUES =
      new TypeReference<>() {};

  private RunRows() {}

  /** For {@link #INSERT}. */
  static @Nullable Object[] values(Run run) {
    return new @Nullable Object[] {
      run.number(),
      run.status().label(),
      run.criterion(),
      JSON.valueToTree(run.inputs()).toString(),
      JSON.valueToTree(run.outputs()).toString(),
      run.attempts(),
      run.retries(),
      run.started().map(Instant::toEpochMilli).orElse(null),
      run.finished().map(Instant::toEpochMilli).orElse(null),
      run.worker(),
      run.reason(),
      run.errorOutput(),
      run.outage()
    };
  }

  /** Throws an unchecked exception for a row that no sonde can have written. */
  static Run read(ResultSet row) throws SQLException {
    return new Run(
        row.getInt("number"),
        Run.Status.of(text(row, "status")),
        text(row, "criterion"),
        numbers(text(row, "inputs")),
        numbers(text(row, "outputs")),
        row.getInt("attempts"),
        row.getInt("retries"),
        instant(row, "started"),
        instant(row, "finished"),
        text(row, "worker"),
        text(row, "reason"),
        text(row, "error_output"),
        row.getBoolean("outage"));
  }

  private static String text(ResultSet row, String column) throws SQLException {
    return Objects.requireNonNull(row.getString(column));
  }

  private static Optional<Instant> instant(ResultSet row, String column) throws SQLException {
    long millis = row.getLong(column);
    return row.wasNull() ? Optional.empty() : Optional.of(Instant.ofEpochMilli(millis));
  }

  private static Map<String, Double> numbers(String json) {
    try {
      return JSON.readValue(json, VALUES);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }
}
