package dev.sonde.app.cli;

import dev.sonde.app.status.StudyStatus;
import dev.sonde.app.terminal.Terminal;
import dev.sonde.app.views.StudyReadModel;
import dev.sonde.model.compute.Parallel;
import dev.sonde.store.StudyFolder;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "status",
    header = "Shows where a study stands.",
    description =
        "Its state (running, interrupted, done or failed), its runs, how busy the slots were, and each output's Q². It works while the study runs.")
final class StatusCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(paramLabel = "DIR", description = "The study folder.")
  Path dir = Path.of("");

  @Option(names = "--json", description = "Writes JSON, for a program.")
  boolean json;

  StatusCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    StudyStatus status = StudyReadModel.of(StudyFolder.existing(dir), Parallel.SERIAL).status();
    terminal.out().println(json ? status.json() : Terminal.printable(status.text()));
    return 0;
  }
}
