package dev.sonde.store;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** The record from which all else can be rebuilt. A write is on the disk when it returns. */
public final class Journal implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final TypeReference<LinkedHashMap<String, Double>> VALUES =
      new TypeReference<>() {};

  /** The texts that the journal keeps beside the runs. Their keys are part of its format. */
  public enum Fact {
    /** The study as last taken up, in JSON, with overrides applied. */
    STUDY("study"),
    /** The folder that the study's paths are relative to. */
    STUDY_FOLDER("study_folder"),
    /** The numbers of the observations or the targets, in JSON. */
    OBSERVATIONS("observations"),
    /** The names and coordinates of the cells of each field, in JSON. */
    CELLS("cells"),
    /** Digests of the simulator's files, to tell when they change. */
    DIGESTS("digests"),
    /** The budget of the study file, and that which it was raised to while it ran. */
    RAISE("raise"),
    /** What workers know the study by. */
    ID("id"),
    /** running, done or failed. */
    STATE("state"),
    /** Why the study last ended. */
    ENDING("ending"),
    /** How the goal's estimate has moved with the runs; see {@link AnswerStore}. */
    ANSWER_STEPS("answer_steps"),
    /** An answer that the runs alone would not give again. */
    PINNED_ANSWER("pinned_answer"),
    /** What a goal with several stages needs to go on with the present one. */
    STAGE_STATE("stage_state"),
    /** The reply to the last ask, tell or raised budget, so that a crash never repeats one. */
    LAST_REPLY("last_reply");

    private final String key;

    Fact(String key) {
      this.key = key;
    }
  }

  private final JournalDatabase database;

  Journal(Path file, boolean create) {
    database = new JournalDatabase(file, create);
  }

  /** In the order of their numbers. */
  public List<Run> runs() {
    return database.query("SELECT * FROM runs ORDER BY number", Journal::run);
  }

  /** Adds the run, or replaces what was known of it. */
  public void save(Run run) {
    database.update(
        "INSERT OR REPLACE INTO runs VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        run.number(),
        run.status().label(),
        run.criterion(),
        json(run.inputs()),
        json(run.outputs()),
        run.attempts(),
        run.retries(),
        run.started().map(Instant::toEpochMilli).orElse(null),
        run.finished().map(Instant::toEpochMilli).orElse(null),
        run.worker(),
        run.reason(),
        run.errorOutput(),
        run.outage());
  }

  /** With these of its fields, by name. */
  public void save(Run run, Map<String, double[]> fields) {
    atomically(
        () -> {
          save(run);
          fields.forEach(
              (name, values) ->
                  database.update(
                      "INSERT OR REPLACE INTO fields VALUES (?, ?, ?, ?)",
                      run.number(),
                      name,
                      FieldBytes.digest(values),
                      FieldBytes.of(values)));
        });
  }

  /** One at a time, so that a reader never keeps the writer out for long. */
  public Optional<double[]> field(int run, String name) {
    return database
        .query(
            "SELECT cells FROM fields WHERE run = ? AND name = ?",
            row -> FieldBytes.values(row.getBytes(1)),
            run,
            name)
        .stream()
        .findFirst();
  }

  /** By run and name. */
  public Map<Integer, Map<String, Long>> fieldDigests() {
    record Entry(int run, String name, long digest) {}
    return database
        .query(
            "SELECT run, name, digest FROM fields",
            row -> new Entry(row.getInt(1), row.getString(2), row.getLong(3)))
        .stream()
        .collect(Collectors.groupingBy(Entry::run, Collectors.toMap(Entry::name, Entry::digest)));
  }

  /** For one whose result has come in a table instead. */
  public void removeAwaited(Run run) {
    database.update(
        "DELETE FROM runs WHERE number = ? AND attempts = 0 AND status = ?",
        run.number(),
        Run.Status.RUNNING.label());
  }

  /** Runs that sonde made itself are never removed. */
  public void removeImported(Run run) {
    database.update(
        "DELETE FROM fields WHERE run IN (SELECT number FROM runs WHERE number = ? AND criterion = ?)",
        run.number(),
        Run.IMPORTED);
    database.update(
        "DELETE FROM runs WHERE number = ? AND criterion = ?", run.number(), Run.IMPORTED);
  }

  public List<UptimePeriod> uptime() {
    return database.query(
        "SELECT * FROM shifts ORDER BY started",
        row ->
            new UptimePeriod(
                Instant.ofEpochMilli(row.getLong("started")),
                Instant.ofEpochMilli(row.getLong("ended")),
                row.getInt("slots")));
  }

  /** Adds the period, or extends the one that started then. */
  public void save(UptimePeriod period) {
    database.update(
        "INSERT OR REPLACE INTO shifts VALUES (?, ?, ?)",
        period.started().toEpochMilli(),
        period.ended().toEpochMilli(),
        period.slots());
  }

  public Optional<String> fact(Fact fact) {
    return database
        .query("SELECT value FROM facts WHERE name = ?", row -> row.getString(1), fact.key)
        .stream()
        .findFirst();
  }

  public void save(Fact fact, String value) {
    database.update("INSERT OR REPLACE INTO facts VALUES (?, ?)", fact.key, value);
  }

  public void remove(Fact... facts) {
    for (Fact fact : facts) {
      database.update("DELETE FROM facts WHERE name = ?", fact.key);
    }
  }

  /** Makes these writes one: all of them last, or none. */
  public void atomically(Runnable writes) {
    database.transaction(writes);
  }

  @Override
  public void close() {
    database.close();
  }

  private static Run.Status status(String label) throws SQLException {
    for (Run.Status status : Run.Status.values()) {
      if (status.label().equals(label)) {
        return status;
      }
    }
    throw new SQLException("a run's status is unknown: " + label);
  }

  private static Run run(ResultSet row) throws SQLException {
    return new Run(
        row.getInt("number"),
        status(row.getString("status")),
        row.getString("criterion"),
        values(row.getString("inputs")),
        values(row.getString("outputs")),
        row.getInt("attempts"),
        row.getInt("retries"),
        instant(row, "started"),
        instant(row, "finished"),
        row.getString("worker"),
        row.getString("reason"),
        row.getString("error_output"),
        row.getBoolean("outage"));
  }

  private static Optional<Instant> instant(ResultSet row, String column) throws SQLException {
    long millis = row.getLong(column);
    return row.wasNull() ? Optional.empty() : Optional.of(Instant.ofEpochMilli(millis));
  }

  private static String json(Map<String, Double> values) {
    return JSON.valueToTree(values).toString();
  }

  private static Map<String, Double> values(String json) throws SQLException {
    try {
      return JSON.readValue(json, VALUES);
    } catch (JsonProcessingException e) {
      throw new SQLException("a run's values are not JSON: " + json, e);
    }
  }
}
