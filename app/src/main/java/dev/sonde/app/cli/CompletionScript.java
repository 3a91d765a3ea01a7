package dev.sonde.app.cli;

import dev.sonde.app.terminal.Terminal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Writes the completion script for bash and zsh, when the archive is built. */
public final class CompletionScript {
  private CompletionScript() {}

  public static void main(String[] arguments) throws IOException {
    Files.writeString(
        Path.of(arguments[0]),
        // Where picocli has nothing to offer, as after ~/ or NAME=, the shell offers files.
        picocli.AutoComplete.bash(
                "sonde", SondeCommand.commands(new SondeCommand(), Terminal.system(), name -> true))
            .replace("compopt +o default", "compopt -o default"));
  }
}
