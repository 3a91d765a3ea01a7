package dev.sonde.simulators.results;

import java.util.Map;

/** Puts a shell's exit status into words. */
public final class ExitStatus {
  /** Exit statuses above this report a signal. */
  public static final int SIGNALLED = 128;

  private static final int LAST_SIGNAL = 64;
  private static final boolean LINUX = "Linux".equals(System.getProperty("os.name"));
  private static final Map<Integer, String> SIGNALS =
      Map.ofEntries(
          Map.entry(1, "SIGHUP"),
          Map.entry(2, "SIGINT"),
          Map.entry(3, "SIGQUIT"),
          Map.entry(4, "SIGILL, an illegal instruction"),
          Map.entry(5, "SIGTRAP"),
          Map.entry(6, "SIGABRT"),
          Map.entry(LINUX ? 7 : 10, "SIGBUS, a bus error"),
          Map.entry(8, "SIGFPE, an arithmetic error"),
          Map.entry(9, "SIGKILL, perhaps for lack of memory"),
          Map.entry(LINUX ? 10 : 30, "SIGUSR1"),
          Map.entry(11, "SIGSEGV, a segmentation fault"),
          Map.entry(LINUX ? 12 : 31, "SIGUSR2"),
          Map.entry(13, "SIGPIPE"),
          Map.entry(14, "SIGALRM"),
          Map.entry(15, "SIGTERM"),
          Map.entry(24, "SIGXCPU, at the limit on processor time"),
          Map.entry(25, "SIGXFSZ, at the limit on file size"));

  private ExitStatus() {}

  static String describe(int status) {
    String text = "exit status " + status;
    int signal = status - SIGNALLED;
    if (signal > 0 && signal <= LAST_SIGNAL) {
      return text + " (killed by " + SIGNALS.getOrDefault(signal, "signal " + signal) + ")";
    }
    return switch (status) {
      case 126 -> text + " (a program could not be executed; it may need chmod +x)";
      case 127 -> text + " (a program, or the interpreter on its #! line, was not found)";
      default -> text;
    };
  }
}
