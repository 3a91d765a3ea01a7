package dev.sonde.app.export;

import dev.sonde.model.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code export} that say which output is wanted, and under what conditions. */
public final class ExportOptions {
  @Option(
      names = "--field",
      paramLabel = "NAME",
      description = "The field; it can be left out if there is only one.")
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
      names = "--given-success",
      description = "Takes maps and risk over the runs that succeed, where some fail.")
  boolean givenSuccess;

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

  @Option(
      names = "--netcdf",
      paramLabel = "FILE",
      description = "For maps: writes them to this NetCDF file, and not as CSV.")
  @Nullable Path netcdf;

  /** Refuses the options that this export would ignore, lest the user believe that they applied. */
  public void refuseThoseNotFor(String export) {
    Map<String, Boolean> given =
        new TreeMap<>(
            Map.of(
                "--field",
                field != null,
                "--percentiles",
                !percentiles.isEmpty(),
                "--between",
                !between.isEmpty(),
                "--given-success",
                givenSuccess,
                "--observed",
                observed != null,
                "--misfit-below",
                misfitBelow != null,
                "--netcdf",
                netcdf != null,
                "--test",
                test != null,
                "--test-field",
                testField != null));
    List<String> known =
        switch (export) {
          case "maps", "risk" ->
              List.of(
                  "--field",
                  "--percentiles",
                  "--between",
                  "--given-success",
                  "--observed",
                  "--misfit-below");
          case "sobol", "shapley", "modes", "field" -> List.of("--field");
          case "misfit" -> List.of("--field", "--observed");
          case "r2" -> List.of("--field", "--test", "--test-field");
          default -> List.of();
        };
    given.forEach(
        (option, present) -> {
          if (present
              && !known.contains(option)
              && !(option.equals("--netcdf") && export.equals("maps"))) {
            throw new BadInputException(
                "%s does not apply to export %s; remove it.".formatted(option, export));
          }
        });
  }
}
