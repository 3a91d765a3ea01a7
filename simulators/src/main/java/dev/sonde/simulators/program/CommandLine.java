package dev.sonde.simulators.program;

import dev.sonde.model.BadInputException;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** A command as the user wrote it, turned into a program and arguments without a shell. */
public final class CommandLine {
  private static final Pattern OPERATOR = Pattern.compile("[|&;<>]+|\\d[<>]+|\\d?[<>]&[\\d-]");
  private static final String NO_SHELL = "no shell runs the command, so put it in a script";

  private CommandLine() {}

  /** Splits at blanks, with quotes and backslashes as a POSIX shell has them. Expands nothing. */
  public static List<String> split(String command) {
    var words = new ArrayList<String>();
    int at = 0;
    while (at < command.length()) {
      if (isBlank(command.charAt(at))) {
        at++;
      } else if (command.startsWith("\\\n", at)) {
        at += 2;
      } else {
        var word = new StringBuilder();
        int end = readWord(command, at, word);
        if (OPERATOR.matcher(command).region(at, end).matches()) {
          throw new BadInputException(
              "the command has the shell operator %s; %s.".formatted(word, NO_SHELL));
        }
        words.add(word.toString());
        at = end;
      }
    }
    return List.copyOf(words);
  }

  /**
   * Finds a program, after replacing {@code {study}}. A name with a slash is taken from the study's
   * folder, and is found even if it may not be executed. A bare name is an executable file in that
   * folder, or else on the PATH.
   */
  public static Optional<Path> locate(String program, Path studyFolder) {
    Path folder = studyFolder.toAbsolutePath();
    return find(
        new Placeholders(Map.of("study", folder.toString())).fill(program),
        folder,
        System.getenv());
  }

  public static Optional<Path> onPath(String name) {
    return onPath(name, System.getenv());
  }

  public static Optional<Path> onPath(String name, Map<String, String> environment) {
    return Arrays.stream(environment.getOrDefault("PATH", "").split(File.pathSeparator, -1))
        .filter(folder -> !folder.isEmpty())
        .map(folder -> Path.of(folder, name).toAbsolutePath())
        .filter(CommandLine::isProgram)
        .findFirst();
  }

  /** As {@link #locate}, for a name with no placeholders and the PATH of this environment. */
  public static Optional<Path> find(
      String program, Path studyFolder, Map<String, String> environment) {
    try {
      Path local = studyFolder.resolve(program.replaceFirst("^\\./+", ""));
      if (program.contains("/")) {
        return Optional.of(local).filter(Files::isRegularFile);
      }
      return isProgram(local) ? Optional.of(local) : onPath(program, environment);
    } catch (InvalidPathException e) {
      return Optional.empty();
    }
  }

  private static boolean isProgram(Path file) {
    return Files.isRegularFile(file) && Files.isExecutable(file);
  }

  /** Appends the word that begins at {@code start}, and returns where it ends. */
  private static int readWord(String command, int start, StringBuilder word) {
    char quote = 0;
    int at = start;
    while (at < command.length() && (quote != 0 || !isBlank(command.charAt(at)))) {
      char c = command.charAt(at++);
      if (c == '\\' && at < command.length() && escapes(quote, command.charAt(at))) {
        char escaped = command.charAt(at++);
        if (escaped != '\n') {
          word.append(escaped);
        }
      } else if (quote == 0 && (c == '\'' || c == '"')) {
        quote = c;
      } else if (quote != 0 && c == quote) {
        quote = 0;
      } else {
        word.append(c);
      }
    }
    if (quote != 0) {
      throw new BadInputException(
          "the command has an unclosed %s quote; close it. If it needs more than quotes: %s."
              .formatted(quote, NO_SHELL));
    }
    return at;
  }

  private static boolean escapes(char quote, char next) {
    return quote == 0 || (quote == '"' && "$`\"\\\n".indexOf(next) >= 0);
  }

  private static boolean isBlank(char c) {
    return c == ' ' || c == '\t' || c == '\n' || c == '\r';
  }
}
