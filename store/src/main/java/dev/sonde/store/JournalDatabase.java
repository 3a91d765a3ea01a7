package dev.sonde.store;

import dev.sonde.model.BadInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteException;
import org.sqlite.SQLiteOpenMode;

/** The journal's SQLite file: its format, its transactions and the wording of its faults. */
final class JournalDatabase implements AutoCloseable {
  static final int FORMAT = 1;

  private static final String SCHEMA =
      """
      CREATE TABLE facts (name TEXT PRIMARY KEY, value TEXT NOT NULL);
      CREATE TABLE shifts (started INTEGER PRIMARY KEY, ended INTEGER NOT NULL, slots INTEGER NOT NULL);
      CREATE TABLE fields (
        run INTEGER NOT NULL, name TEXT NOT NULL, digest INTEGER NOT NULL, cells BLOB NOT NULL,
        PRIMARY KEY (run, name));
      CREATE TABLE runs (
        number INTEGER PRIMARY KEY, status TEXT NOT NULL, criterion TEXT NOT NULL,
        inputs TEXT NOT NULL, outputs TEXT NOT NULL,
        attempts INTEGER NOT NULL, retries INTEGER NOT NULL, started INTEGER, finished INTEGER,
        worker TEXT NOT NULL, reason TEXT NOT NULL, error_output TEXT NOT NULL,
        outage INTEGER NOT NULL)
      """;

  interface RowReader<T> {
    T read(ResultSet row) throws SQLException;
  }

  private final Path file;
  private final Connection connection;
  private boolean opened;

  JournalDatabase(Path file, boolean create) {
    this.file = file;
    NativeLibraries.loadSqlite();
    // A rollback journal, since a write-ahead log does not work on the network disks of clusters.
    SQLiteConfig config = new SQLiteConfig();
    config.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
    config.setJournalMode(SQLiteConfig.JournalMode.TRUNCATE);
    config.setBusyTimeout(60_000);
    if (!create) {
      config.resetOpenMode(SQLiteOpenMode.CREATE);
    }
    try {
      connection = config.createConnection("jdbc:sqlite:" + file.toAbsolutePath().toUri());
    } catch (SQLException e) {
      throw fault(e);
    }
    try {
      checkFormat(create);
      checkLength();
      opened = true;
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  private void checkFormat(boolean create) {
    int format = query("PRAGMA user_version", row -> row.getInt(1)).get(0);
    if (format > FORMAT) {
      throw new BadInputException(
          "%s is in format %d, and this sonde reads up to format %d; use a newer sonde."
              .formatted(file, format, FORMAT));
    }
    if (format == 0 && !create) {
      throw new BadInputException(
          file
              + " holds no study. If none has run here, start one with `sonde run` or `sonde fit`. Otherwise it is damaged, and has been left as it is. "
              + JournalBackup.advice(file));
    }
    if (format == 0) {
      transaction(
          () -> {
            List.of(SCHEMA.split(";", -1)).forEach(this::update);
            update("PRAGMA user_version = " + FORMAT);
          });
    }
  }

  /** SQLite writes whole pages, but takes the missing end of the last one for zeros. */
  private void checkLength() {
    // Measured within a query, since no other process can be writing then.
    boolean whole =
        query(
                "SELECT page_size, (SELECT count(*) FROM sqlite_master) FROM pragma_page_size",
                row -> file.toFile().length() % row.getLong(1) == 0)
            .get(0);
    if (!whole) {
      throw damaged("it has been cut short");
    }
  }

  /** Reads every page, and throws if SQLite's own structure is broken. */
  void checkStructure() {
    if (!query("PRAGMA quick_check(1)", row -> row.getString(1)).equals(List.of("ok"))) {
      throw damaged("SQLite's own check fails");
    }
  }

  boolean hasTable(String name) {
    return !query(
            "SELECT 1 FROM sqlite_master WHERE type = 'table' AND name = ?", row -> true, name)
        .isEmpty();
  }

  /** Rises with every row that this connection writes. */
  long changes() {
    return query("SELECT total_changes()", row -> row.getLong(1)).get(0);
  }

  StoreException damaged(String how) {
    return new StoreException(damage(how));
  }

  private String damage(String how) {
    return "The journal %s is damaged (%s), and has been left as it is. %s"
        .formatted(file, how, JournalBackup.advice(file));
  }

  synchronized <T> List<T> query(String sql, RowReader<T> reader, Object... values) {
    try (PreparedStatement statement = connection.prepareStatement(sql);
        ResultSet rows = bound(statement, values).executeQuery()) {
      List<T> all = new ArrayList<>();
      while (rows.next()) {
        all.add(reader.read(rows));
      }
      return all;
    } catch (SQLException e) {
      throw fault(e);
    }
  }

  synchronized void update(String sql, @Nullable Object... values) {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      bound(statement, values).executeUpdate();
    } catch (SQLException e) {
      throw fault(e);
    }
  }

  private static PreparedStatement bound(PreparedStatement statement, @Nullable Object[] values)
      throws SQLException {
    for (int i = 0; i < values.length; i++) {
      statement.setObject(i + 1, values[i]);
    }
    return statement;
  }

  /** All of the updates are on the disk when this returns, or none is. Calls may nest. */
  synchronized void transaction(Runnable updates) {
    update("SAVEPOINT work");
    try {
      updates.run();
      update("RELEASE work");
    } catch (RuntimeException e) {
      try {
        update("ROLLBACK");
      } catch (StoreException alreadyRolledBack) {
        e.addSuppressed(alreadyRolledBack);
      }
      throw e;
    }
  }

  @Override
  public synchronized void close() {
    try {
      connection.close();
    } catch (SQLException e) {
      throw fault(e);
    }
  }

  private StoreException fault(SQLException e) {
    if (Files.notExists(file.resolveSibling("."))
        || (opened && Files.notExists(file))
        || (e instanceof SQLiteException sqlite
            && sqlite.getResultCode() == SQLiteErrorCode.SQLITE_READONLY_DBMOVED)) {
      return new FolderMovedException(file.resolveSibling(".").normalize());
    }
    String journal = "The journal " + file;
    return switch (SQLiteErrorCode.getErrorCode(e.getErrorCode() & 0xff)) {
      case SQLITE_FULL ->
          new StoreException(
              journal
                  + " cannot be written, because the disk is full; free some space and run again.",
              e);
      case SQLITE_CORRUPT, SQLITE_NOTADB -> new StoreException(damage("SQLite cannot read it"), e);
      case SQLITE_READONLY, SQLITE_CANTOPEN, SQLITE_PERM ->
          new PassingStoreException(
              journal + " cannot be opened or written; check the folder's permissions.", e);
      case SQLITE_IOERR, SQLITE_BUSY ->
          new PassingStoreException(journal + " failed: " + StoreException.causes(e), e);
      default -> new StoreException(journal + " failed: " + StoreException.causes(e), e);
    };
  }
}
