package dev.sonde.app.commands;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code export} that say which output is wanted, and under what conditions. */
final class MapOptions {
  @Option(
      names = "--field",
      paramLabel = "NAME",
      description = "The field; it can be left out if there is only one, except for sobol.")
  @Nullable String field;

  @Option(
      names = "--percentiles",
      paramLabel = "P",
      split = ",",
      description = "For maps and risk; by default 10,50,90.")
  List<Double> percentiles = new ArrayList<>();

  @Option(
      names = "--between",
      paramLabel = "NAME=LOW:HIGH",
      description =
          "Adds the probability that an output lies there; either end may be left out. Given again, that all do.")
  List<String> between = new ArrayList<>();

  @Option(
      names = "--observed",
      paramLabel = "NAME=FILE",
      description = "An observed map of a field, for misfit and --misfit-below.")
  @Nullable String observed;

  @Option(
      names = "--misfit-below",
      paramLabel = "E",
      description = "Takes maps and risk over the inputs with at most this misfit.")
  @Nullable Double misfitBelow;

  @Option(
      names = "--test",
      paramLabel = "TABLE",
      description = "For r2: the inputs of runs that the study has not seen.")
  @Nullable Path test;

  @Option(
      names = "--test-field",
      paramLabel = "NAME=FILE",
      description = "For r2: their fields, a row per run.")
  @Nullable String testField;
}
