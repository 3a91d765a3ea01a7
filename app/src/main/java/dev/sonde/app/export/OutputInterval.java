package dev.sonde.app.export;

import dev.sonde.config.study.Study;
import dev.sonde.config.text.Spelling;
import dev.sonde.model.BadInputException;
import dev.sonde.simulators.text.NumberText;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What {@code --between NAME=LOW:HIGH} asks of an output. */
record OutputInterval(String output, double lower, double upper) {
  static List<OutputInterval> all(List<String> given, Study study) {
    List<String> names =
        Stream.concat(study.outputNames().stream(), study.fieldNames().stream()).toList();
    List<OutputInterval> all = given.stream().map(OutputInterval::parse).toList();
    Set<String> seen = new HashSet<>();
    for (OutputInterval asked : all) {
      if (!names.contains(asked.output)) {
        throw new BadInputException(
            "--between: there is no output %s; %s"
                .formatted(asked.output, Spelling.remedy(asked.output, names)));
      }
      if (!seen.add(asked.output)) {
        throw new BadInputException(
            "--between names %s twice; give it one interval.".formatted(asked.output));
      }
    }
    return all;
  }

  private static OutputInterval parse(String text) {
    Matcher parts = Pattern.compile("(.+)=([^:]*):([^:]*)").matcher(text);
    double lower = parts.matches() ? end(parts.group(2), Double.NEGATIVE_INFINITY) : Double.NaN;
    double upper = parts.matches() ? end(parts.group(3), Double.POSITIVE_INFINITY) : Double.NaN;
    if (!(lower <= upper)) {
      throw new BadInputException(
          "--between %s needs an output and its low and high ends, as in depth=2:5 or depth=2:."
              .formatted(text));
    }
    return new OutputInterval(parts.group(1).strip(), lower, upper);
  }

  private static double end(String text, double open) {
    return text.isBlank() ? open : NumberText.parse(text).orElse(Double.NaN);
  }
}
