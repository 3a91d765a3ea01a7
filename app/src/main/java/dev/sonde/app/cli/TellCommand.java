package dev.sonde.app.cli;

import dev.sonde.app.export.NamedFile;
import dev.sonde.app.status.StudyStatus;
import dev.sonde.app.terminal.Terminal;
import dev.sonde.config.data.FieldTable;
import dev.sonde.config.data.RunTable;
import dev.sonde.config.study.Study;
import dev.sonde.config.table.Table;
import dev.sonde.engine.requests.StudyClient;
import dev.sonde.engine.resume.CellLayouts;
import dev.sonde.engine.study.StoredStudy;
import dev.sonde.model.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "tell",
    header = "Takes the results of runs that were made elsewhere.",
    description =
        "A row has its run number from `sonde ask`, or all of its inputs, and a value for each output; an empty or NA output marks a failed run. Telling a result again changes nothing, and a different one is refused. It works while the study runs.")
final class TellCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(index = "0", paramLabel = "DIR", description = "The study folder.")
  Path dir = Path.of("");

  @Parameters(index = "1", paramLabel = "TABLE", description = "A row per run.")
  Path file = Path.of("");

  @Option(
      names = "--field",
      paramLabel = "NAME=FILE",
      description = "A field of those runs: a row per run and a column per cell, or a .npy array.")
  List<String> fields = new ArrayList<>();

  TellCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    StoredStudy stored = StoredStudy.read(dir);
    Study study = stored.study();
    Table table = Table.read(file);
    Map<String, Path> files = NamedFile.all("--field", fields);
    files.keySet().forEach(study::fieldIndex);
    Map<String, FieldTable> values = new LinkedHashMap<>();
    for (String name : study.fieldNames()) {
      Path path = files.get(name);
      if (path == null) {
        throw new BadInputException(
            "The study has the field %s; give its values with --field %s=FILE."
                .formatted(name, name));
      }
      values.put(name, FieldTable.read(path, table, CellLayouts.known(stored, name)));
    }
    List<RunTable.Row> rows =
        RunTable.withValidFields(
            RunTable.told(table, study.space(), study.outputNames(), values), study.fields());
    if (new StudyClient(stored.folder()).tell(rows, terminal::say).taken() > 0
        && !stored.folder().isInUse()) {
      terminal.say(new StudyStatus(StoredStudy.read(dir), false).text());
    }
    return 0;
  }
}
