package dev.sonde.simulators.command;

import dev.sonde.simulators.Attempt;
import dev.sonde.simulators.Outcome;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** An attempt's folder, for a simulator that has the program started somewhere else. */
public record Staging(CommandSettings settings, Attempt attempt) {
  /** A subfolder that {@link #prepare} leaves alone, and that no file of the study may name. */
  public static final String PRIVATE = Marks.FOLDER;

  public static final String INPUTS = AttemptFolder.INPUTS;
  public static final String OUTPUTS = AttemptFolder.OUTPUTS;
  public static final String STDOUT = AttemptFolder.STDOUT;
  public static final String STDERR = AttemptFolder.STDERR;

  /** Whether the attempt was started on this machine instead. */
  public boolean isLocal() {
    return new Marks(attempt.folder()).isClaimed();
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

  private Results results() {
    return new Results(settings, attempt);
  }
}
