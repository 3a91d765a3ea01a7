package dev.sonde.app.cli;

import dev.sonde.app.terminal.Terminal;
import dev.sonde.model.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "init",
    header = "Writes a commented study and a small simulator to start from.",
    description =
        "The two files, study.conf and simulator.sh, run as they are. Nothing is overwritten.")
final class InitCommand implements Callable<Integer> {
  private static final String STUDY = "study.conf";
  private static final String SIMULATOR = "simulator.sh";

  private final Terminal terminal;

  @Parameters(
      paramLabel = "FOLDER",
      arity = "0..1",
      description = "Where to write them; by default, here.")
  Path folder = Path.of("");

  InitCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    Path whole = folder.toAbsolutePath().normalize();
    for (Path path : List.of(folder.resolve(STUDY), folder.resolve(SIMULATOR))) {
      if (Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
        throw new BadInputException(path + " exists already; choose another folder.");
      }
    }
    if (!Files.isDirectory(whole)) {
      if (Files.exists(whole)) {
        throw new BadInputException(folder + " is a file; give a folder.");
      }
      Files.createDirectories(whole);
    }
    String name = String.valueOf(whole.getFileName());
    Files.writeString(
        folder.resolve(STUDY),
        starter(STUDY)
            .replace(
                "name = beam",
                "name = "
                    + (name.matches("[A-Za-z][\\w-]{0,40}") && !name.startsWith("null")
                        ? name
                        : "beam")));
    if (!Files.writeString(folder.resolve(SIMULATOR), starter(SIMULATOR))
        .toFile()
        .setExecutable(true, false)) {
      terminal.say(
          "Warning: %s could not be made executable; run chmod +x on it.".formatted(SIMULATOR));
    }
    Path study = folder.resolve(STUDY);
    terminal.say(
        "Wrote %s and %s. Next:\n  %s\n  %s"
            .formatted(
                study,
                folder.resolve(SIMULATOR),
                Terminal.command("check", study, "--try"),
                Terminal.command("run", study)));
    return 0;
  }

  private static String starter(String name) throws IOException {
    try (InputStream text =
        Objects.requireNonNull(InitCommand.class.getResourceAsStream("/starter/" + name))) {
      return new String(text.readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
