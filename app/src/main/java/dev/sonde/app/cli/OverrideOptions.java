package dev.sonde.app.cli;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The {@code --set} option, for the commands that have it. */
final class OverrideOptions {
  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description =
          "Overrides a key of the study, as in --set emulator.kernel=gaussian or --set inputs.flow.scale=log. May be repeated.")
  List<String> values = new ArrayList<>();
}
