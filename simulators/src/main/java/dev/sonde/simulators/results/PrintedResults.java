package dev.sonde.simulators.results;

import dev.sonde.simulators.extraction.LineReader;
import dev.sonde.simulators.program.Placeholders;
import dev.sonde.simulators.results.OutputValues.Reading;
import dev.sonde.simulators.text.NumberText;
import java.io.IOException;
import java.io.Reader;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the lines {@code name = value}, {@code name: value} and {@code name value} of a log. */
final class PrintedResults {
  // A result stands at the start of its line, so the rest of a long one is not kept.
  private static final int LINE_CHARACTERS = 4096;
  private static final Pattern NAME = Pattern.compile("[\\s\\uFEFF]*+(" + Placeholders.NAME + ")");
  private static final Pattern VALUE = Pattern.compile("(?:\\s*+(=(?!=)|:)|\\s)\\s*+(\\S*+)");
  private static final Pattern WITH_UNIT =
      Pattern.compile("([+-]?[\\d.]++(?:[eEdD][+-]?\\d++)?+)([\\p{L}%°][\\p{L}%°/²³]*+)");
  // To SPICE 1.5k is 1500, and 1.5e is a number cut short.
  private static final Pattern NOT_A_UNIT = Pattern.compile("(?i)[fpnuµμmkgtedx]|meg");
  private static final Pattern DECIMAL_COMMA = Pattern.compile("[+-]?[\\d.]*+,\\d.*");
  private static final Pattern MEANT_AS_VALUE =
      Pattern.compile("(?i)[+−-]?[.,]?\\d.*|[+-]?\\*{2,}|n/?a|none|null|undefined");

  private PrintedResults() {}

  /** Holds one line at a time, however long the log. */
  static OutputValues read(Reader log, List<String> outputs) throws IOException {
    var readings = new OutputValues(outputs);
    var line = new StringBuilder();
    char[] buffer = new char[8192];
    for (int count = log.read(buffer); count >= 0; count = log.read(buffer)) {
      for (int i = 0; i < count; i++) {
        if (buffer[i] == '\n' || buffer[i] == '\r') {
          readLine(line.toString(), readings);
          line.setLength(0);
        } else if (line.length() < LINE_CHARACTERS) {
          line.append(buffer[i]);
        }
      }
    }
    readLine(line.toString(), readings);
    return readings;
  }

  private static void readLine(String raw, OutputValues readings) {
    String line = LineReader.withoutColour(raw);
    Matcher name = NAME.matcher(line);
    if (name.lookingAt() && readings.wants(name.group(1))) {
      Matcher value = VALUE.matcher(line).region(name.end(), line.length());
      if (value.lookingAt()) {
        readValue(value.group(2), "=".equals(value.group(1)))
            .ifPresent(reading -> readings.put(name.group(1), reading));
      }
    }
  }

  /** Empty for prose, which leaves an earlier value standing. What follows = is never prose. */
  private static Optional<Reading> readValue(String word, boolean assigned) {
    String text = word.replaceFirst("(?<=.)[,;.]$", "").replace('−', '-');
    Matcher withUnit = WITH_UNIT.matcher(text);
    OptionalDouble number = NumberText.parse(text);
    if (number.isEmpty() && withUnit.matches()) {
      if (NOT_A_UNIT.matcher(withUnit.group(2)).matches()) {
        return Optional.of(
            OutputValues.unusable("ends in what may be a scale; put a blank before a unit", word));
      }
      number = NumberText.parse(withUnit.group(1));
    }
    if (number.isPresent()) {
      return Optional.of(OutputValues.of(number.getAsDouble(), word));
    }
    if (DECIMAL_COMMA.matcher(text).matches()) {
      return Optional.of(
          OutputValues.unusable("has a comma; print one number, with a decimal point", word));
    }
    if (assigned && word.isEmpty()) {
      return Optional.of(new OutputValues.Unusable("has nothing after its ="));
    }
    return assigned || MEANT_AS_VALUE.matcher(text).matches()
        ? Optional.of(OutputValues.unusable("is not a number", word))
        : Optional.empty();
  }
}
