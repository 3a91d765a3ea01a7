package dev.sonde.store;

import java.nio.charset.StandardCharsets;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.zip.CRC32;

/**
 * A checksum for each row of the journal's runs and facts, since SQLite does not notice a changed
 * digit.
 *
 * <p>They have a table of their own, which the first release ignores. Triggers drop the checksum of
 * a row that is written anew, so one from that release is unchecked rather than damaged.
 */
final class RowChecksums {
  /** A table whose rows have checksums, and its primary key. */
  enum Table {
    RUNS("runs", "number", "run "),
    FACTS("facts", "name", "the entry ");

    private final String table;
    private final String key;
    private final String label;

    Table(String table, String key, String label) {
      this.table = table;
      this.key = key;
      this.label = label;
    }
  }

  private final JournalDatabase database;
  private boolean present;

  RowChecksums(JournalDatabase database) {
    this.database = database;
    present = database.hasTable("checksums");
  }

  /** For a writer: adds the table if there is none, and a checksum for each row that has none. */
  void install() {
    database.transaction(
        () -> {
          database.update(
              "CREATE TABLE IF NOT EXISTS checksums (source TEXT NOT NULL, id NOT NULL, crc INTEGER NOT NULL, PRIMARY KEY (source, id))");
          present = true;
          for (Table rows : Table.values()) {
            Map.of("INSERT", "NEW", "DELETE", "OLD")
                .forEach(
                    (event, row) ->
                        database.update(
                            "CREATE TRIGGER IF NOT EXISTS %1$s_%2$s AFTER %2$s ON %1$s BEGIN DELETE FROM checksums WHERE source = '%1$s' AND id = +%3$s.%4$s; END"
                                .formatted(rows.table, event, row, rows.key)));
            seal(rows, "crc IS NULL");
          }
        });
  }

  /** Within the transaction that has written the row. */
  void sealRow(Table rows, Object key) {
    seal(rows, rows.key + " = ?", key);
  }

  private void seal(Table rows, String condition, Object... values) {
    database
        .query(
            select(rows, condition),
            row -> Map.entry(row.getObject(rows.key), checksum(row)),
            values)
        .forEach(
            row ->
                database.update(
                    "INSERT OR REPLACE INTO checksums VALUES (?, ?, ?)",
                    rows.table,
                    row.getKey(),
                    row.getValue()));
  }

  /** The rows that meet the SQL condition, in the order of their keys. Throws if one is damaged. */
  <T> List<T> read(
      Table rows, JournalDatabase.RowReader<T> reader, String condition, Object... values) {
    return database.query(
        select(rows, condition),
        row -> {
          String name = rows.label + row.getString(rows.key);
          if (row.getObject("crc") != null && row.getLong("crc") != checksum(row)) {
            throw database.damaged(name + " is not as it was written");
          }
          try {
            return reader.read(row);
          } catch (RuntimeException e) {
            throw database.damaged(name + " cannot be read");
          }
        },
        values);
  }

  /** By number, in order; empty for a run that has none. */
  Map<Integer, OptionalLong> ofRuns() {
    Map<Integer, OptionalLong> all = new LinkedHashMap<>();
    database
        .query(
            present
                ? "SELECT number, coalesce(crc, -1) FROM runs LEFT JOIN checksums ON source = 'runs' AND id = +number ORDER BY number"
                : "SELECT number, -1 FROM runs ORDER BY number",
            row -> Map.entry(row.getInt(1), row.getLong(2)))
        .forEach(
            row ->
                all.put(
                    row.getKey(),
                    row.getValue() < 0 ? OptionalLong.empty() : OptionalLong.of(row.getValue())));
    return all;
  }

  /** Throws if a row has gone that no statement deleted. */
  void checkNoneIsMissing(Table rows) {
    if (present) {
      database
          .query(
              "SELECT id FROM checksums WHERE source = ? AND id NOT IN (SELECT %s FROM %s)"
                  .formatted(rows.key, rows.table),
              row -> row.getString(1),
              rows.table)
          .stream()
          .findFirst()
          .ifPresent(
              key -> {
                throw database.damaged(rows.label + key + " is missing");
              });
    }
  }

  /** The unary plus keeps the key's type, so that the index of the checksums is used. */
  private String select(Table rows, String condition) {
    return present
        ? "SELECT %1$s.*, crc FROM %1$s LEFT JOIN checksums ON source = '%1$s' AND id = +%2$s WHERE %3$s ORDER BY %2$s"
            .formatted(rows.table, rows.key, condition)
        : "SELECT *, NULL AS crc FROM %s WHERE %s ORDER BY %s"
            .formatted(rows.table, condition, rows.key);
  }

  /** Of every column but the last, which is the checksum. */
  private static long checksum(ResultSet row) throws SQLException {
    CRC32 crc = new CRC32();
    for (int column = 1; column < row.getMetaData().getColumnCount(); column++) {
      crc.update((row.getString(column) + "\n").getBytes(StandardCharsets.UTF_8));
    }
    return crc.getValue();
  }
}
