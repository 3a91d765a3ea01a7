package dev.sonde.config.simulator;

import dev.sonde.config.hocon.Section;
import dev.sonde.config.hocon.Setting;
import dev.sonde.model.BadInputException;
import dev.sonde.simulators.Coupling;
import dev.sonde.simulators.program.CommandLine;
import dev.sonde.simulators.program.CommandSettings;
import dev.sonde.simulators.slurm.SbatchOptions;
import dev.sonde.simulators.slurm.SlurmSettings;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads the keys of a simulator that runs as Slurm jobs. */
final class SlurmReader {
  private static final Duration POLL = Duration.ofSeconds(30);
  private static final Duration SHORTEST_POLL = Duration.ofSeconds(1);

  private SlurmReader() {}

  static Coupling read(Section block, CommandSettings command) {
    return new SlurmSettings(
        command,
        block.optional("sbatch").flatMap(SlurmReader::options).orElse(List.of()),
        block.list("setup").stream().map(SlurmReader::setup).flatMap(Optional::stream).toList(),
        block.optional("poll").flatMap(SlurmReader::poll).orElse(POLL));
  }

  private static Optional<List<String>> options(Setting setting) {
    List<String> words;
    try {
      words =
          setting.isList()
              ? setting.list().stream()
                  .map(Setting::text)
                  .flatMap(Optional::stream)
                  .flatMap(SlurmReader::words)
                  .toList()
              : CommandLine.split(setting.text().orElse(""));
    } catch (BadInputException e) {
      return setting.expected(
          "options with their quotes closed, and with |, & or ; only inside quotes");
    }
    SbatchOptions.faults(words).forEach(setting::reject);
    return Optional.of(words);
  }

  /** Splits a text such as "-p short" into an option and its value, as an #SBATCH line does. */
  private static Stream<String> words(String item) {
    return item.matches("-[\\w-]+\\s+\\S.*") ? Stream.of(item.split("\\s+", 2)) : Stream.of(item);
  }

  private static Optional<String> setup(Setting item) {
    return item.text()
        .flatMap(
            text -> {
              if (text.lines().anyMatch(line -> line.strip().startsWith("#SBATCH"))) {
                return item.reject(
                    "has an #SBATCH line, which Slurm would not see; put the option in simulator.sbatch.");
              }
              return text.contains("\0")
                  ? item.expected("a command for bash")
                  : Optional.of(text.replace("\r\n", "\n"));
            });
  }

  private static Optional<Duration> poll(Setting setting) {
    return setting
        .duration()
        .flatMap(
            time ->
                time.compareTo(SHORTEST_POLL) < 0
                    ? setting.expected("at least 1 second")
                    : Optional.of(time));
  }
}
