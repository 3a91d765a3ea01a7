package dev.sonde.app.cli;

import dev.sonde.app.terminal.Terminal;
import dev.sonde.app.views.HtmlReport;
import dev.sonde.app.views.ViewBundle;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.model.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "report",
    header = "Writes the dashboard's views as one HTML file.",
    description =
        "It has the study's settings too, and opens with no server and no network. It works while the study runs.")
final class ReportCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(paramLabel = "DIR", description = "The study folder.")
  Path dir = Path.of("");

  @Option(names = "--out", paramLabel = "FILE", description = "By default DIR/report.html.")
  @Nullable Path out;

  ReportCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    StoredStudy stored = StoredStudy.read(dir);
    Path file = out == null ? stored.folder().report() : out;
    if (Files.isDirectory(file) || !Files.isDirectory(file.toAbsolutePath().resolveSibling("."))) {
      throw new BadInputException(
          "--out %s cannot be written; name a file in a folder that exists.".formatted(file));
    }
    HtmlReport.write(ViewBundle.of(stored, stored.folder().isInUse()), file);
    terminal.say("Wrote " + file + ".");
    return 0;
  }
}
