package dev.sonde.simulators.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sonde.simulators.program.CommandLine;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/**
 * The shell process that a simulation runs under, detached so that it outlives sonde.
 *
 * <p>It claims the attempt, waits for a line on its standard input that says the folder is ready,
 * runs the command, and writes the exit status. So the claim also guards the folder's preparation,
 * and if sonde dies before it sends the line, the wrapper sees its input close and releases the
 * claim.
 */
final class WrapperScript {
  static final String SHELL = "/bin/sh";

  // The command comes as arguments, never as script text. Signals are caught, not ignored, so that
  // the simulator still gets them. With set -C, a redirection fails if its file exists.
  private static final String SCRIPT =
      """
      trap : INT QUIT PIPE USR1 USR2
      trap 'echo >.sonde/signalled' HUP TERM
      release() { command -p rm -f .sonde/claim; exit 1; }
      set -C
      { printf '%s %s %s\\n' "$$" "$1" "$2" || release; } >.sonde/claim || exit 1
      set +C
      shift 2
      echo claimed
      read -r sonde_word || release
      [ -e .sonde/end ] && exit 1
      exec </dev/null >>stdout.txt 2>>stderr.txt
      : >.sonde/started
      (exec "$@")
      set -- "$?"
      [ -d .sonde ] || command -p mkdir .sonde
      echo "$1" >.sonde/exit.part && command -p mv -f .sonde/exit.part .sonde/exit
      """;

  private final Process process;
  private final AttemptClaim claim;

  private WrapperScript(Process process, AttemptClaim claim) {
    this.process = process;
    this.claim = claim;
  }

  /**
   * The command prefix that puts a process in a session of its own or, failing that, a process
   * group.
   */
  static List<String> detachCommand() {
    return CommandLine.onPath("setsid")
        .map(setsid -> List.of(setsid.toString()))
        .orElseGet(() -> jobControl(CommandLine.onPath("bash").map(Path::toString).orElse(SHELL)));
  }

  /** Needs a shell that has job control without a terminal, as bash does. */
  static List<String> jobControl(String shell) {
    return List.of(shell, "-c", "set -m; \"$@\" <&0 & set +m; wait", "sonde");
  }

  /** Starts a wrapper and waits for its claim. Empty if another wrapper has claimed the attempt. */
  static Optional<WrapperScript> claim(
      List<String> detachCommand, Path folder, List<String> command) throws IOException {
    var stateFiles = new AttemptStateFiles(folder);
    stateFiles.createFolder();
    var words = new ArrayList<>(detachCommand);
    words.addAll(List.of(SHELL, "-c", SCRIPT, "sonde"));
    words.addAll(List.of(UUID.randomUUID().toString(), ProcessTable.hostName()));
    words.addAll(command);
    Process process =
        new ProcessBuilder(words).directory(folder.toFile()).redirectErrorStream(true).start();
    process.getErrorStream().close(); // It holds a descriptor even when it is redirected.
    WrapperScript wrapper = null;
    try (BufferedReader output = process.inputReader(UTF_8)) {
      var errorLines = new ArrayList<String>();
      for (String line = output.readLine(); line != null; line = output.readLine()) {
        if (line.equals("claimed")) {
          wrapper = stateFiles.claim().map(claim -> new WrapperScript(process, claim)).orElse(null);
          break;
        }
        errorLines.add(line);
      }
      if (wrapper == null && stateFiles.isFree()) {
        throw new IOException(
            "Cannot start a run in %s: %s".formatted(folder, String.join(" ", errorLines)));
      }
      return Optional.ofNullable(wrapper);
    } finally {
      if (wrapper == null) {
        process.getOutputStream().close();
      }
    }
  }

  AttemptClaim claim() {
    return claim;
  }

  /** Ends with the wrapper or, under {@link #jobControl}, possibly before it. */
  Process process() {
    return process;
  }

  /** Lets the simulation start. False if the wrapper has been ended meanwhile. */
  boolean proceed() {
    try (OutputStream stdin = process.getOutputStream()) {
      stdin.write('\n');
      return true;
    } catch (IOException brokenPipe) {
      return false;
    }
  }

  /** Makes the wrapper give up its claim, having run nothing. */
  void withdraw() throws IOException {
    process.getOutputStream().close();
    process.onExit().join();
  }
}
