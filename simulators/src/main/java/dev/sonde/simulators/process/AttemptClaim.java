package dev.sonde.simulators.process;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Identifies the {@link WrapperScript} process that has claimed an attempt.
 *
 * @param token a random word among the wrapper's arguments, which tells it from a later process
 *     with the same pid
 */
record AttemptClaim(long pid, String token, String host) {
  private static final Pattern LINE = Pattern.compile("(\\d{1,18}) (\\S+) (.*)\n");

  /** Empty unless the line is whole. */
  static Optional<AttemptClaim> parse(String text) {
    Matcher line = LINE.matcher(text);
    return line.matches()
        ? Optional.of(new AttemptClaim(Long.parseLong(line.group(1)), line.group(2), line.group(3)))
        : Optional.empty();
  }

  /** Whether the wrapper runs on this machine, in this folder and not in one it was copied from. */
  boolean isRunningIn(Path folder) throws IOException {
    return ProcessTable.commandLine(pid).contains(token)
        && ProcessTable.worksIn(pid, folder).orElse(true);
  }

  /** Never true of another host's wrapper, whose pid means nothing here. */
  boolean isGoneFrom(Path folder) throws IOException {
    return host.equals(ProcessTable.hostName()) && !isRunningIn(folder);
  }
}
