package dev.sonde.simulators.staging;

import dev.sonde.simulators.Attempt;
import dev.sonde.simulators.Outcome;
import dev.sonde.simulators.process.AttemptStateFiles;
import dev.sonde.simulators.program.CommandLine;
import dev.sonde.simulators.program.CommandSettings;
import dev.sonde.simulators.results.ResultCollector;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** An attempt's folder, for a simulator that has the program started somewhere else. */
public record StagedAttempt(CommandSettings settings, Attempt attempt) {
  /** A subfolder that {@link #prepare} leaves alone, and that no file of the study may name. */
  public static final String PRIVATE = AttemptStateFiles.FOLDER;

  public static final String INPUTS = AttemptFolder.INPUTS;
  public static final String OUTPUTS = AttemptFolder.OUTPUTS;
  public static final String STDOUT = AttemptFolder.STDOUT;
  public static final String STDERR = AttemptFolder.STDERR;

  /** Whether the attempt was started on this machine instead. */
  public boolean isLocal() {
    return new AttemptStateFiles(attempt.folder()).isClaimed();
  }

  /** Empties the folder and fills it. It and its private subfolder must exist. */
  public void prepare() throws IOException {
    new AttemptFolder(attempt.folder()).prepare(settings, attempt);
  }

  /**
   * The program and arguments to execute in the folder. A program from the PATH keeps its bare
   * name, since the PATH there may be another.
   */
  public List<String> command() {
    return CommandLine.resolve(settings, attempt, Map.of());
  }

  /** Reads what a program that ended with this status has left. */
  public Outcome ofExit(int status, Instant finished) throws IOException {
    return results().ofExit(status, finished);
  }

  /** With the last that the program printed. */
  public Outcome failure(String reason, Instant finished) throws IOException {
    return results().failure(reason, finished);
  }

  private ResultCollector results() {
    return new ResultCollector(settings, attempt);
  }
}
