package dev.sonde.app;

import dev.sonde.app.cli.SondeCommand;
import dev.sonde.app.terminal.LogFile;
import dev.sonde.app.terminal.Terminal;
import java.util.Locale;

/** The entry point. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    Locale.setDefault(Locale.ROOT); // Figures are printed with decimal points everywhere.
    System.setProperty(LogFile.OWNS_LOGGING, "true");
    System.exit(SondeCommand.execute(Terminal.system(), arguments));
  }
}
