package dev.sonde.store;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The record from which all else can be rebuilt. A write is on the disk when it returns. */
public final class Journal implements AutoCloseable {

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
    LAST_REPLY("last_reply"),
    /**
     * A warning, a line each, for every edit of the simulator that the user has not vouched for.
     */
    SIMULATOR_EDITS("simulator_edits");

    private final String key;

    Fact(String key) {
      this.key = key;
    }
  }

  private static final int ROWS_PER_QUERY = 500;

  private final JournalDatabase database;
  private final RowChecksums checksums;

  /** Both are empty for a reader. */
  private Optional<RunMirror> mirror = Optional.empty();

  private Optional<JournalBackup> backup = Optional.empty();
  private int transactionDepth;

  private Journal(Path file, boolean create) {
    database = new JournalDatabase(file, create);
    checksums = new RowChecksums(database);
  }

  static Journal reader(Path file) {
    return new Journal(file, false);
  }

  /**
   * Checks the journal, and takes in the runs that only their folders have, whose numbers it
   * reports.
   */
  static Journal writer(StudyFolder folder, boolean create, Consumer<List<Integer>> recovered) {
    Journal journal = new Journal(folder.journal(), create);
    try {
      journal.verify();
      journal.checksums.install();
      RunMirror mirror = new RunMirror(folder, journal);
      journal.mirror = Optional.of(mirror);
      journal.atomically(() -> recovered.accept(folder.io(mirror::reconcile)));
      journal.backup = Optional.of(new JournalBackup(folder.journal(), journal.database));
      return journal;
    } catch (RuntimeException e) {
      journal.close();
      throw e;
    }
  }

  /** Throws if it is damaged. Fields are checked only as they are read. */
  void verify() {
    database.checkStructure();
    runs();
    checksums.read(RowChecksums.Table.FACTS, row -> true, "TRUE");
    checksums.checkNoneIsMissing(RowChecksums.Table.FACTS);
  }

  /** In the order of their numbers. */
  public List<Run> runs() {
    checksums.checkNoneIsMissing(RowChecksums.Table.RUNS);
    return checksums.read(RowChecksums.Table.RUNS, RunRows::read, "TRUE");
  }

  /**
   * The same for a reader beside a running study. It reads a few rows at a time, since the writer
   * waits for each query; so the rows may be from moments apart.
   */
  public List<Run> runs(RunCache cache) {
    checksums.checkNoneIsMissing(RowChecksums.Table.RUNS);
    return cache.runs(
        checksums.ofRuns(),
        numbers ->
            IntStream.iterate(0, from -> from < numbers.size(), from -> from + ROWS_PER_QUERY)
                .mapToObj(
                    from -> numbers.subList(from, Math.min(numbers.size(), from + ROWS_PER_QUERY)))
                .flatMap(
                    some ->
                        checksums
                            .read(
                                RowChecksums.Table.RUNS,
                                RunRows::read,
                                some.stream()
                                    .map(String::valueOf)
                                    .collect(Collectors.joining(",", "number IN (", ")")))
                            .stream())
                .toList());
  }

  Optional<Run> run(int number) {
    return checksums.read(RowChecksums.Table.RUNS, RunRows::read, "number = ?", number).stream()
        .findFirst();
  }

  /** Adds the run, or replaces what was known of it. */
  public void save(Run run) {
    change(
        run,
        () -> {
          database.update(RunRows.INSERT, RunRows.values(run));
          checksums.sealRow(RowChecksums.Table.RUNS, run.number());
        });
  }

  private void change(Run run, Runnable writes) {
    atomically(
        () -> {
          writes.run();
          mirror.ifPresent(records -> records.changed(run.number()));
        });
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
            "SELECT cells, digest FROM fields WHERE run = ? AND name = ?",
            row -> {
              double[] values =
                  FieldBytes.values(Objects.requireNonNullElse(row.getBytes(1), new byte[0]));
              if (FieldBytes.digest(values) != row.getLong(2)) {
                throw database.damaged(
                    "the field %s of run %d is not as it was written".formatted(name, run));
              }
              return values;
            },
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

  Map<String, Long> fieldDigests(int run) {
    return database
        .query(
            "SELECT name, digest FROM fields WHERE run = ?",
            row -> Map.entry(row.getString(1), row.getLong(2)),
            run)
        .stream()
        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  /** For one whose result has come in a table instead. */
  public void removeAwaited(Run run) {
    change(
        run,
        () ->
            database.update(
                "DELETE FROM runs WHERE number = ? AND attempts = 0 AND status = ?",
                run.number(),
                Run.Status.RUNNING.label()));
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
    return checksums
        .read(
            RowChecksums.Table.FACTS,
            row -> Objects.requireNonNull(row.getString("value")),
            "name = ?",
            fact.key)
        .stream()
        .findFirst();
  }

  public void save(Fact fact, String value) {
    atomically(
        () -> {
          database.update("INSERT OR REPLACE INTO facts VALUES (?, ?)", fact.key, value);
          checksums.sealRow(RowChecksums.Table.FACTS, fact.key);
        });
  }

  public void remove(Fact... facts) {
    for (Fact fact : facts) {
      database.update("DELETE FROM facts WHERE name = ?", fact.key);
    }
  }

  /** Makes these writes one: all of them last, or none. */
  public void atomically(Runnable writes) {
    synchronized (database) {
      transactionDepth++;
      try {
        database.transaction(writes);
      } finally {
        transactionDepth--;
      }
      if (transactionDepth == 0) {
        mirror.ifPresent(RunMirror::flush);
      }
    }
  }

  /**
   * For a writer to call often: backs the journal up now and then, and retries the runs' records.
   */
  public void maintain() {
    synchronized (database) {
      mirror.ifPresent(RunMirror::flush);
      backup.ifPresent(JournalBackup::makeIfDue);
    }
  }

  @Override
  public void close() {
    synchronized (database) {
      mirror.ifPresent(RunMirror::flush);
      backup.ifPresent(JournalBackup::make);
      mirror = Optional.empty();
      backup = Optional.empty();
      database.close();
    }
  }
}
