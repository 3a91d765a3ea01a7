package dev.sonde.simulators.slurm;

import dev.sonde.simulators.Attempt;
import dev.sonde.simulators.Outcome;
import dev.sonde.simulators.process.AttemptStateFiles;
import dev.sonde.simulators.program.CommandSettings;
import dev.sonde.simulators.results.ResultCollector;
import dev.sonde.simulators.staging.AttemptCommand;
import dev.sonde.simulators.staging.AttemptFolder;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** Prepares an attempt's folder for a Slurm job, and reads the results from it. */
record StagedAttempt(CommandSettings settings, Attempt attempt) {

  /** Whether the attempt was started on this machine instead. */
  boolean isLocal() {
    return new AttemptStateFiles(attempt.folder()).isClaimed();
  }

  /** Empties the folder and fills it. It and its state subfolder must exist. */
  void prepare() throws IOException {
    new AttemptFolder(attempt.folder()).prepare(settings, attempt);
  }

  /**
   * The program and arguments to execute in the folder. A program from the PATH keeps its bare
   * name, since the PATH there may be another.
   */
  List<String> command() {
    return AttemptCommand.resolve(settings, attempt, Map.of());
  }

  /** Reads what a program that ended with this status has left. */
  Outcome ofExit(int status, Instant finished) throws IOException {
    return results().ofExit(status, finished);
  }

  /** A failure for this reason, with the end of the program's output. */
  Outcome failure(String reason, Instant finished) throws IOException {
    return results().failure(reason, finished);
  }

  private ResultCollector results() {
    return new ResultCollector(settings, attempt);
  }
}
