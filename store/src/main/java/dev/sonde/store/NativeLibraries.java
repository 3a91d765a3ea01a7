package dev.sonde.store;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.sqlite.SQLiteJDBCLoader;
import org.sqlite.util.LibraryLoaderUtil;
import org.sqlite.util.OSInfo;

/**
 * Has the native libraries unpacked where they can be loaded. Left alone, they go to the temporary
 * or the home folder, which a hardened machine mounts noexec.
 */
public final class NativeLibraries {
  private static final String SQLITE_PATH = "org.sqlite.lib.path";
  private static final String SQLITE_TMPDIR = "org.sqlite.tmpdir";
  private static final List<String> ALGEBRA_FOLDERS =
      List.of("org.bytedeco.javacpp.cachedir", "jna.tmpdir");

  /** OpenBLAS and its bindings take about 65 MB. */
  private static final long ALGEBRA_BYTES = 100L << 20;

  private static final String ADVICE =
      "set XDG_CACHE_HOME to a folder of yours that has room and is not mounted noexec";

  private static boolean sqliteLoaded;

  private NativeLibraries() {}

  /** Loads SQLite from the first folder that allows it, or says what is wrong with each. */
  static synchronized void loadSqlite() {
    String resource =
        LibraryLoaderUtil.getNativeLibResourcePath() + "/" + LibraryLoaderUtil.getNativeLibName();
    if (sqliteLoaded
        || System.getProperty(SQLITE_PATH) != null
        || SQLiteJDBCLoader.class.getResource(resource) == null) {
      return; // In the last two cases the driver looks for a build of the user's own.
    }
    List<LibraryFolder> folders = new ArrayList<>(LibraryFolder.candidates());
    Optional.ofNullable(System.getProperty(SQLITE_TMPDIR))
        .ifPresent(chosen -> folders.add(0, new LibraryFolder(chosen, false)));
    List<String> faults = new ArrayList<>();
    for (LibraryFolder folder : folders) {
      try {
        loadSqlite(unpack(resource, folder.prepare()));
        sqliteLoaded = true;
        return;
      } catch (IOException | UnsatisfiedLinkError e) {
        faults.add(folder.describe(e));
      }
    }
    throw new StoreException(
        "SQLite's native library, which the journal needs, loads from none of these folders: %s. To go on, %s."
            .formatted(String.join("; ", faults), ADVICE));
  }

  /**
   * Keeps one copy for all processes. The driver makes one for each, which a kill leaves behind.
   */
  private static Path unpack(String resource, Path folder) throws IOException {
    byte[] bytes;
    try (InputStream packed = SQLiteJDBCLoader.class.getResourceAsStream(resource)) {
      bytes = packed.readAllBytes();
    }
    String build =
        SQLiteJDBCLoader.getVersion()
            + "-"
            + OSInfo.getNativeLibFolderPathForCurrentOS().replace('/', '-');
    Path library =
        Files.createDirectories(folder.resolve("journal-" + build))
            .resolve(LibraryLoaderUtil.getNativeLibName());
    if (!Files.exists(library) || !Arrays.equals(Files.readAllBytes(library), bytes)) {
      // Renamed into place, since another process may have the file mapped.
      Path part = Files.createTempFile(folder, "part", "", LibraryFolder.PRIVATE);
      try {
        Files.move(Files.write(part, bytes), library, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(part);
      }
    }
    return library;
  }

  /** The properties are put back, since they may belong to a program that uses the Java API. */
  private static void loadSqlite(Path library) throws IOException {
    String earlier = System.getProperty(SQLITE_TMPDIR);
    System.setProperty(SQLITE_PATH, String.valueOf(library.getParent()));
    System.setProperty(SQLITE_TMPDIR, String.valueOf(library.getParent()));
    try {
      SQLiteJDBCLoader.initialize();
    } catch (Exception e) {
      System.load(
          library.toString()); // Throws the dynamic linker's reason, which the driver drops.
      throw new IOException(e.getMessage(), e);
    } finally {
      System.clearProperty(SQLITE_PATH);
      if (earlier == null) {
        System.clearProperty(SQLITE_TMPDIR);
      } else {
        System.setProperty(SQLITE_TMPDIR, earlier);
      }
    }
  }

  /**
   * Tells JavaCPP and JNA, which bind OpenBLAS, where to unpack, unless the user has. If no folder
   * will do, returns a sentence that says why.
   */
  public static synchronized Optional<String> chooseAlgebraFolder() {
    List<String> faults = new ArrayList<>();
    for (LibraryFolder folder : LibraryFolder.candidates()) {
      try {
        Path path = folder.prepare().resolve("algebra");
        if (!Files.isDirectory(path)
            && path.resolveSibling(".").toFile().getUsableSpace() < ALGEBRA_BYTES) {
          throw new IOException("under %d MB are free".formatted(ALGEBRA_BYTES >> 20));
        }
        Files.createDirectories(path);
        ALGEBRA_FOLDERS.forEach(key -> System.getProperties().putIfAbsent(key, path.toString()));
        return Optional.empty();
      } catch (IOException e) {
        faults.add(folder.describe(e));
      }
    }
    return Optional.of(
        "It can be unpacked in none of these folders: %s. To use it, %s."
            .formatted(String.join("; ", faults), ADVICE));
  }
}
