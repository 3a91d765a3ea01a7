package dev.sonde.app;

import dev.sonde.app.cli.SondeCommand;
import dev.sonde.app.terminal.LogFile;
import dev.sonde.app.terminal.Terminal;
import java.util.Locale;
import java.util.Optional;

/** The entry point. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    Locale.setDefault(Locale.ROOT); // Figures are printed with decimal points everywhere.
    System.setProperty(LogFile.OWNS_LOGGING, "true");
    // The Python package sets this, so that no sonde outlives a Python that is killed.
    Optional.ofNullable(Long.getLong("sonde.parent"))
        .flatMap(ProcessHandle::of)
        .ifPresent(
            parent -> {
              var unused = parent.onExit().thenRun(() -> System.exit(1));
            });
    System.exit(SondeCommand.execute(Terminal.system(), arguments));
  }
}
