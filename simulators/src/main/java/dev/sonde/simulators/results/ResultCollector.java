package dev.sonde.simulators.results;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.sonde.model.BadInputException;
import dev.sonde.simulators.Attempt;
import dev.sonde.simulators.Outcome;
import dev.sonde.simulators.extraction.LineReader;
import dev.sonde.simulators.program.CommandSettings;
import dev.sonde.simulators.program.FieldSource;
import dev.sonde.simulators.retry.IoRetry;
import dev.sonde.simulators.staging.AttemptFolder;
import dev.sonde.simulators.staging.RoundedInputs;
import dev.sonde.simulators.text.FieldFile;
import dev.sonde.simulators.text.MessageExcerpts;
import dev.sonde.simulators.text.TextFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Makes an outcome of what a simulation left in its folder, however it was started. */
public final class ResultCollector {
  private static final int TAIL_BYTES = 4096;
  private static final int TAIL_LINES = 20;
  private static final int NAMES_SHOWN = 5;

  /**
   * What a shell or Slurm says when sonde or a time limit ends a program. The reason has that
   * already.
   */
  private static final Pattern ENDING_NOTICE =
      Pattern.compile(
          "(?:.*: line \\d+: +\\d+ )?Terminated(?:: 15)?(?:  .*)?|slurmstepd.*\\*\\*\\* JOB \\d+ ON \\S+ CANCELLED .*");

  private final CommandSettings settings;
  private final Attempt attempt;
  private final AttemptFolder folder;

  public ResultCollector(CommandSettings settings, Attempt attempt) {
    this.settings = settings;
    this.attempt = attempt;
    this.folder = new AttemptFolder(attempt.folder());
  }

  public Outcome ofExit(int status, Instant finished) throws IOException {
    if (!settings.expectsResults(status)) {
      return failure(ExitStatus.describe(status), finished);
    }
    folder.requireReadable();
    try {
      return success(finished);
    } catch (BadInputException e) {
      Optional<IOException> fault = IoRetry.diskFault(e);
      if (fault.isPresent()) {
        throw fault.get();
      }
      return failure(
          (status == 0 ? "" : ExitStatus.describe(status) + ", and ") + e.getMessage(), finished);
    }
  }

  private Outcome success(Instant finished) throws IOException {
    var formatted = new FormattedResults(folder, settings.formats());
    var numbers = new HashMap<String, OutputValues.Reading>();
    var fields = new LinkedHashMap<String, double[]>();
    // The outputs, then the fields, that are left to outputs.json or standard output.
    var own = new ArrayList<String>();
    for (String output : settings.outputs()) {
      formatted
          .number(output)
          .ifPresentOrElse(reading -> numbers.put(output, reading), () -> own.add(output));
    }
    for (FieldSource field : settings.fields()) {
      formatted.field(field).ifPresent(values -> fields.put(field.name(), values));
      if (!fields.containsKey(field.name()) && field.file().isEmpty()) {
        own.add(field.name());
      }
    }
    boolean written = Files.exists(folder.outputs(), NOFOLLOW_LINKS);
    OutputValues readings =
        own.isEmpty() ? new OutputValues(own) : written ? readWritten(own) : readPrinted(own);
    for (FieldSource field : settings.fields()) {
      fields.computeIfAbsent(field.name(), name -> read(field, readings));
    }
    var values = new LinkedHashMap<String, Double>();
    var missing = new ArrayList<String>();
    for (String output : settings.outputs()) {
      OutputValues.Reading reading =
          numbers.getOrDefault(output, readings.get(output).orElse(null));
      if (reading instanceof OutputValues.Value value) {
        values.put(output, value.number());
      } else if (reading instanceof OutputValues.Unusable unusable) {
        throw new BadInputException("output " + output + " " + unusable.problem());
      } else {
        missing.add(output);
      }
    }
    if (!missing.isEmpty()) {
      throw new BadInputException(describeMissing(missing, written));
    }
    return new Outcome.Succeeded(
        Collections.unmodifiableMap(values), fields, RoundedInputs.of(settings, attempt), finished);
  }

  public Outcome failure(String reason, Instant finished) throws IOException {
    folder.requireReadable();
    String errors = tail(folder.stream(AttemptFolder.STDERR));
    String own =
        errors
            .lines()
            .filter(ENDING_NOTICE.asMatchPredicate().negate())
            .collect(Collectors.joining("\n"))
            .stripTrailing();
    // Many solvers complain on standard output.
    String printed = own.isEmpty() ? tail(folder.stream(AttemptFolder.STDOUT)) : own;
    return new Outcome.Failed(reason, printed.isEmpty() ? errors : printed, finished);
  }

  private double[] read(FieldSource field, OutputValues readings) {
    if (field.file().isEmpty()) {
      OutputValues.Reading reading = readings.get(field.name()).orElse(null);
      if (reading instanceof OutputValues.Values list) {
        return FieldFile.checked(list.numbers(), "field " + field.name());
      }
      throw new BadInputException(
          "field "
              + field.name()
              + " "
              + (reading instanceof OutputValues.Unusable unusable
                  ? unusable.problem()
                  : "has no values; list them in %s, or name its file in the study"
                      .formatted(AttemptFolder.OUTPUTS)));
    }
    Path file = folder.file(field.file().get());
    if (!Files.isRegularFile(file)) {
      throw new BadInputException(
          "no file %s for field %s".formatted(field.file().get(), field.name()));
    }
    try {
      return FieldFile.ofRun(file, field.grid());
    } catch (BadInputException e) {
      throw new BadInputException(
          String.valueOf(e.getMessage()).replace(file.toString(), field.file().get()), e);
    }
  }

  private OutputValues readWritten(List<String> outputs) throws IOException {
    if (!Files.isRegularFile(folder.outputs())) {
      throw new BadInputException(AttemptFolder.OUTPUTS + " is not a file");
    }
    return JsonResults.read(
        TextFile.read(folder.outputs()),
        outputs,
        settings.fields().stream().map(FieldSource::name).toList());
  }

  private OutputValues readPrinted(List<String> outputs) throws IOException {
    Path log = folder.stream(AttemptFolder.STDOUT);
    if (!Files.isRegularFile(log)) {
      return new OutputValues(outputs);
    }
    try (var text = new InputStreamReader(Files.newInputStream(log), UTF_8)) {
      return PrintedResults.read(text, outputs);
    }
  }

  private static String describeMissing(List<String> missing, boolean written) {
    String names = MessageExcerpts.firstOf(missing, NAMES_SHOWN);
    return written
        ? "no value for %s in %s".formatted(names, AttemptFolder.OUTPUTS)
        : "no value for %s; print a line \"%s = <number>\", or write %s"
            .formatted(names, missing.get(0), AttemptFolder.OUTPUTS);
  }

  private static String tail(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      return "";
    }
    try (InputStream bytes = Files.newInputStream(file)) {
      long skipped = bytes.skip(Math.max(0, Files.size(file) - TAIL_BYTES));
      String text = new String(bytes.readNBytes(TAIL_BYTES), UTF_8);
      List<String> lines = LineReader.withoutColour(text).stripTrailing().lines().toList();
      int firstWhole = skipped > 0 && lines.size() > 1 ? 1 : 0;
      int first = Math.max(firstWhole, lines.size() - TAIL_LINES);
      // The text goes to a terminal, which would obey control characters.
      return String.join("\n", lines.subList(first, lines.size()))
          .replaceAll("[\\p{Cntrl}&&[^\\n\\t]]", "");
    }
  }
}
