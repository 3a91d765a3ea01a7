package dev.sonde.app.cli;

import dev.sonde.app.terminal.Terminal;
import dev.sonde.app.views.SvgCharts;
import dev.sonde.app.views.ViewBundle;
import dev.sonde.config.text.TextFormat;
import dev.sonde.engine.ProgressNotes;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.model.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "plot",
    header = "Writes every chart of the dashboard as an SVG file.",
    description =
        "Each is on white, under a title that says what it shows. It needs no browser, and works while the study runs.")
final class PlotCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(paramLabel = "DIR", description = "The study folder.")
  Path dir = Path.of("");

  @Option(
      names = "--out",
      paramLabel = "FOLDER",
      description = "By default DIR/plots. Files of the same names are replaced.")
  @Nullable Path out;

  PlotCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    StoredStudy stored = StoredStudy.read(dir);
    Path folder = out == null ? dir.resolve("plots") : out;
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new BadInputException("%s is a file; give --out a folder.".formatted(folder));
    }
    Files.createDirectories(folder);
    Set<String> names = new HashSet<>();
    SvgCharts.draw(
        ViewBundle.of(stored, stored.folder().isInUse()),
        (name, svg) -> {
          String free = name;
          for (int copy = 2; !names.add(free); copy++) {
            free = name + "-" + copy;
          }
          try {
            Files.write(folder.resolve(free + ".svg"), svg.getBytes(StandardCharsets.UTF_8));
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
          ProgressNotes.note(TextFormat.count(names.size(), "chart"));
        });
    terminal.say("Wrote %s to %s.".formatted(TextFormat.count(names.size(), "chart"), folder));
    if (Math.max(stored.study().outputs().size(), stored.study().fields().size())
        > ViewBundle.MOST_COSTLY_OUTPUTS) {
      terminal.say(
          "Only the first %d outputs and fields have all their charts, and the first %d outputs any; save the others from sonde serve."
              .formatted(ViewBundle.MOST_COSTLY_OUTPUTS, ViewBundle.MOST_OUTPUTS));
    }
    return 0;
  }
}
