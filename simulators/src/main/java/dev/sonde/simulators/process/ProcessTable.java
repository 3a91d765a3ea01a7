package dev.sonde.simulators.process;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the operating system tells of its processes: through /proc, or else through ps. */
final class ProcessTable {
  record Entry(long pid, long parent, long group) {}

  private static final Path PROC = Path.of("/proc");
  private static final boolean HAS_PROC = Files.exists(PROC.resolve("self/stat"));

  private static volatile @Nullable String hostName;
  private static List<Entry> listing = List.of();
  private static long listedAt = System.nanoTime();

  private ProcessTable() {}

  /** Asks no name server, which could take seconds. */
  static String hostName() throws IOException {
    String name = hostName;
    if (name == null) {
      Path file = PROC.resolve("sys/kernel/hostname");
      name = (Files.isReadable(file) ? Files.readString(file) : outputOf("uname", "-n")).strip();
      hostName = name;
    }
    return name;
  }

  /** Empty for a process that is gone, and for a zombie. */
  static String commandLine(long pid) throws IOException {
    return HAS_PROC
        ? read(pid, "cmdline")
        : ProcessHandle.of(pid).flatMap(process -> process.info().commandLine()).orElse("");
  }

  /** Whether the process works in this folder or under it. Empty if the system does not say. */
  static Optional<Boolean> worksIn(long pid, Path folder) {
    try {
      Path real = PROC.resolve(pid + "/cwd").toRealPath();
      for (Path above = real; above != null; above = above.getParent()) {
        if (Files.isSameFile(above, folder)) {
          return Optional.of(true);
        }
      }
      return Optional.of(false);
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  /** Every process but the zombies. Callers that wait at the same time share one listing. */
  static List<Entry> living() throws IOException {
    long askedAt = System.nanoTime();
    synchronized (ProcessTable.class) {
      if (listedAt - askedAt <= 0) {
        long now = System.nanoTime();
        listing = HAS_PROC ? fromProc() : fromPs();
        listedAt = now;
      }
      return listing;
    }
  }

  /** Java can signal only single processes, and one that forks would slip through those. */
  static void signalGroup(long group, String signal) throws IOException {
    outputOf(WrapperScript.SHELL, "-c", "kill -s \"$1\" -- \"-$2\"", "sonde", signal, "" + group);
  }

  static List<Entry> fromPs() throws IOException {
    var entries = new ArrayList<Entry>();
    String table = outputOf("ps", "-A", "-o", "pid=", "-o", "stat=", "-o", "ppid=", "-o", "pgid=");
    table.lines().forEach(line -> parse(line.strip()).ifPresent(entries::add));
    return entries;
  }

  private static List<Entry> fromProc() throws IOException {
    var entries = new ArrayList<Entry>();
    try (var folders = Files.newDirectoryStream(PROC, "[0-9]*")) {
      for (Path folder : folders) {
        long pid = Long.parseLong(String.valueOf(folder.getFileName()));
        String stat = read(pid, "stat");
        // The program's name stands in brackets, and may itself hold blanks and brackets.
        parse(pid + stat.substring(stat.lastIndexOf(')') + 1)).ifPresent(entries::add);
      }
    }
    return entries;
  }

  /** Reads "pid state parent group ...". */
  private static Optional<Entry> parse(String line) {
    String[] fields = line.split(" +", 5);
    if (fields.length < 4 || fields[1].startsWith("Z") || fields[1].startsWith("X")) {
      return Optional.empty();
    }
    return Optional.of(
        new Entry(Long.parseLong(fields[0]), Long.parseLong(fields[2]), Long.parseLong(fields[3])));
  }

  private static String read(long pid, String name) throws IOException {
    Path file = PROC.resolve(pid + "/" + name);
    try {
      return new String(Files.readAllBytes(file), ISO_8859_1);
    } catch (NoSuchFileException | AccessDeniedException e) {
      return "";
    } catch (IOException e) {
      if (Files.exists(file)) {
        throw e; // A lack of descriptors, say, must not pass for the end of a process.
      }
      return "";
    }
  }

  private static String outputOf(String... command) throws IOException {
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
    process.getOutputStream().close();
    try (InputStream output = process.getInputStream()) {
      return new String(output.readAllBytes(), UTF_8);
    }
  }
}
