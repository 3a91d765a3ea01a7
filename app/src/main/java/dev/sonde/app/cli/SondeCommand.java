package dev.sonde.app.cli;

import dev.sonde.app.status.BackendWarning;
import dev.sonde.app.terminal.Activity;
import dev.sonde.app.terminal.Terminal;
import dev.sonde.config.text.Spelling;
import dev.sonde.model.BadInputException;
import dev.sonde.store.StoreException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The command line: its commands, and how each kind of failure is told. */
@Command(
    name = "sonde",
    synopsisSubcommandLabel = "COMMAND",
    description =
        "Spends a small budget of simulator runs where they teach the most, and gives you an emulator of the simulator.",
    footer = {
      "",
      "To begin: sonde init demo && sonde run demo/study.conf",
      "Exit status: 0 done, 2 bad usage or input, 1 anything else."
    })
public final class SondeCommand {
  private static final Map<String, Function<Terminal, Object>> COMMANDS = new LinkedHashMap<>();

  /** The commands that may work for long, and what they are then said to be doing. */
  private static final Map<String, String> ACTIVITIES =
      Map.of(
          "fit",
          "Fitting",
          "predict",
          "Predicting",
          "export",
          "Exporting",
          "report",
          "Writing the report",
          "plot",
          "Drawing",
          "ask",
          "Choosing runs",
          "tell",
          "Taking the results in");

  static {
    COMMANDS.put("init", InitCommand::new);
    COMMANDS.put("check", CheckCommand::new);
    COMMANDS.put("run", RunCommand::new);
    COMMANDS.put("fit", FitCommand::new);
    COMMANDS.put("predict", PredictCommand::new);
    COMMANDS.put("status", StatusCommand::new);
    COMMANDS.put("export", ExportCommand::new);
    COMMANDS.put("ask", AskCommand::new);
    COMMANDS.put("tell", TellCommand::new);
    COMMANDS.put("stop", StopCommand::new);
    COMMANDS.put("report", ReportCommand::new);
    COMMANDS.put("plot", PlotCommand::new);
    COMMANDS.put("serve", ServeCommand::new);
    COMMANDS.put("cluster", ClusterCommand::new);
    COMMANDS.put("worker", WorkerCommand::new);
  }

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Shows this help.")
  boolean help;

  @Option(names = "--version", versionHelp = true, description = "Shows the version.")
  boolean version;

  @Option(
      names = "--verbose",
      scope = ScopeType.INHERIT,
      description = "Shows the stack trace of an error.")
  boolean verbose;

  SondeCommand() {}

  /** Returns the exit status. */
  public static int execute(Terminal terminal, String... arguments) {
    SondeCommand sonde = new SondeCommand();
    BackendWarning.sendTo(terminal::say);
    // Reading a command's annotations takes time, so only help and mistakes read them all.
    Predicate<String> wanted =
        arguments.length > 0 && COMMANDS.containsKey(arguments[0])
            ? arguments[0]::equals
            : name -> true;
    CommandLine line =
        commands(sonde, terminal, wanted)
            .setOut(terminal.out())
            .setErr(terminal.err())
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setExecutionStrategy(parsed -> executeShowingProgress(terminal, parsed))
            .setParameterExceptionHandler((e, given) -> misused(terminal, e))
            .setExecutionExceptionHandler((e, command, parsed) -> sonde.failed(terminal, e));
    line.getCommandSpec().version("sonde " + version());
    try {
      if (arguments.length == 0) {
        line.usage(terminal.err());
        return ExitCode.USAGE;
      }
      boolean wantsHelp = arguments[0].equals("help");
      int status =
          line.execute(
              wantsHelp
                  ? Stream.concat(Stream.of(arguments).skip(1), Stream.of("--help"))
                      .toArray(String[]::new)
                  : arguments);
      if (terminal.out().checkError()) { // Also flushes.
        terminal.say("Standard output was closed or is full, so the data there are not complete.");
        return ExitCode.SOFTWARE;
      }
      return status;
    } catch (OutOfMemoryError e) {
      terminal.say(
          "sonde ran out of its %d MB of memory; give it more with SONDE_JAVA_OPTS=-Xmx<size>."
              .formatted(Runtime.getRuntime().maxMemory() >> 20));
      return ExitCode.SOFTWARE;
    } finally {
      terminal.err().flush();
    }
  }

  @SuppressWarnings("try") // The activity only has to be open.
  private static int executeShowingProgress(Terminal terminal, CommandLine.ParseResult parsed) {
    String name =
        parsed.hasSubcommand() ? ACTIVITIES.get(parsed.subcommand().commandSpec().name()) : null;
    try (Activity activity = name == null ? null : new Activity(terminal, name)) {
      return new CommandLine.RunLast().execute(parsed);
    }
  }

  static CommandLine commands(SondeCommand sonde, Terminal terminal, Predicate<String> wanted) {
    CommandLine line = new CommandLine(sonde);
    COMMANDS.keySet().stream()
        .filter(wanted)
        .forEach(
            name -> line.addSubcommand(Objects.requireNonNull(COMMANDS.get(name)).apply(terminal)));
    return line;
  }

  static String version() {
    return Objects.requireNonNullElse(
        SondeCommand.class.getPackage().getImplementationVersion(), "(unpackaged)");
  }

  private static int misused(Terminal terminal, ParameterException e) {
    terminal.say(String.valueOf(e.getMessage()));
    if (e instanceof UnmatchedArgumentException unmatched
        && !unmatched.printSuggestions(terminal.err())) {
      Spelling.nearest(
              unmatched.getUnmatched().get(0), e.getCommandLine().getSubcommands().keySet())
          .ifPresent(meant -> terminal.say("Did you mean: sonde " + meant + "?"));
    }
    terminal.say(e.getCommandLine().getHelp().fullSynopsis().stripTrailing());
    terminal.say("See %s --help.".formatted(e.getCommandLine().getCommandSpec().qualifiedName()));
    return ExitCode.USAGE;
  }

  private int failed(Terminal terminal, Exception e) {
    if (e instanceof BadInputException || e instanceof StoreException) {
      terminal.say(String.valueOf(e.getMessage()));
    } else if (e instanceof AccessDeniedException) {
      terminal.say(
          "There is no permission to write " + e.getMessage() + "; choose another folder.");
    } else if (e instanceof UncheckedIOException) {
      terminal.say(StoreException.causes(e));
    } else if (e instanceof IOException) {
      terminal.say("A file could not be read or written: " + e);
    } else {
      terminal.say(
          "sonde has a fault: %s (%s). --verbose shows where it is."
              .formatted(e.getClass().getSimpleName(), StoreException.causes(e)));
    }
    if (verbose) {
      e.printStackTrace(terminal.err());
    }
    return e instanceof BadInputException ? ExitCode.USAGE : ExitCode.SOFTWARE;
  }
}
