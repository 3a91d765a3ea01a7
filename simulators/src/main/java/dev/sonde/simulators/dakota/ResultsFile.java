package dev.sonde.simulators.dakota;

import dev.sonde.model.BadInputException;
import dev.sonde.model.Limits;
import dev.sonde.simulators.extraction.LineReader;
import dev.sonde.simulators.text.MessageExcerpts;
import dev.sonde.simulators.text.NumberText;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads the function values that a driver wrote. Derivatives, and all after them, are dropped. */
public final class ResultsFile {
  private record Value(int line, String text, String label) {}

  private static final Pattern WORD = Pattern.compile("[^\\s\\x1A]++");
  // A malformed number must not be taken for the label of the value before it.
  private static final Pattern MEANT_AS_VALUE =
      Pattern.compile("[+-]?\\*++|[+-]?[.,]?\\d[\\d.,eEdD+*-]*+");
  private static final int MAX_SPARE_VALUES = Limits.CELLS;

  private final AnalysisDriver driver;
  private final List<String> functions;
  private final List<Value> values = new ArrayList<>();

  private ResultsFile(AnalysisDriver driver) {
    this.driver = driver;
    this.functions = driver.functions();
  }

  /** By the name of each response, its values, which need not be finite. */
  public static Map<String, double[]> read(AnalysisDriver driver, Path file) throws IOException {
    var results = new ResultsFile(driver);
    Optional<String> json;
    try (var lines = new LineReader(file, driver.resultsFile(), LineReader.charset(file))) {
      json = results.scan(lines);
    }
    if (json.isPresent()) {
      return byResponse(driver, new JsonResultsFile(driver.resultsFile(), json.get())::value);
    }
    var ordered = results.ordered().iterator();
    return byResponse(driver, function -> results.number(ordered.next(), function));
  }

  private static Map<String, double[]> byResponse(
      AnalysisDriver driver, ToDoubleFunction<String> value) {
    var numbers = new HashMap<String, double[]>();
    for (DakotaResponse response : driver.responses()) {
      numbers.put(response.name(), response.functions().mapToDouble(value).toArray());
    }
    return numbers;
  }

  /** The text from this line on, with the blank lines before it so that line numbers hold. */
  private String rest(String first, LineReader lines) throws IOException {
    var text = new StringBuilder("\n".repeat(lines.number() - 1)).append(first);
    for (var line = lines.next(); line.isPresent(); line = lines.next()) {
      if (text.append('\n').append(line.get()).length() > Limits.FILE_BYTES) {
        throw bad(lines.number(), "is over the limit of %d MB".formatted(Limits.FILE_BYTES >> 20));
      }
    }
    return text.toString();
  }

  /**
   * Collects the values of the standard format. If the file starts with a brace, returns its JSON
   * instead.
   */
  private Optional<String> scan(LineReader lines) throws IOException {
    Set<String> descriptors = Set.copyOf(functions);
    for (var line = lines.next(); line.isPresent(); line = lines.next()) {
      for (Matcher words = WORD.matcher(line.get()); words.find(); ) {
        String word = words.group();
        int last = values.size() - 1;
        if (last < 0 && word.regionMatches(true, 0, "fail", 0, 4)) {
          throw new BadInputException(
              "the driver reported a failure in %s: %s"
                  .formatted(driver.resultsFile(), MessageExcerpts.quoted(line.get().strip())));
        }
        if (last < 0 && word.startsWith("{")) {
          return Optional.of(rest(line.get(), lines));
        }
        if (word.startsWith("[")) {
          return Optional.empty();
        }
        boolean mayBeLabel = last >= 0 && values.get(last).label().isEmpty();
        boolean numeric =
            NumberText.parse(word).isPresent() || MEANT_AS_VALUE.matcher(word).matches();
        if (mayBeLabel && (!numeric || descriptors.contains(word))) {
          values.set(last, new Value(values.get(last).line(), values.get(last).text(), word));
        } else if (!numeric) {
          throw bad(
              lines.number(),
              "%s is not a number; write each value, then at most one word as its label"
                  .formatted(MessageExcerpts.quoted(word)));
        } else if (values.size() > functions.size() + MAX_SPARE_VALUES) {
          throw bad(
              lines.number(),
              "has far more values than the %d that were asked for".formatted(functions.size()));
        } else {
          values.add(new Value(lines.number(), word, ""));
        }
      }
    }
    return Optional.empty();
  }

  /** Labels decide if they name every function once; otherwise position does, as in Dakota. */
  private List<Value> ordered() {
    Map<String, List<Value>> labelled =
        values.stream().collect(Collectors.groupingBy(Value::label));
    if (functions.stream()
        .allMatch(function -> labelled.getOrDefault(function, List.of()).size() == 1)) {
      return functions.stream()
          .flatMap(function -> labelled.getOrDefault(function, List.of()).stream())
          .toList();
    }
    if (values.size() != functions.size()) {
      throw new BadInputException(
          "%s has %d %s for %d %s; write one for each, or label each with its output's name"
              .formatted(
                  driver.resultsFile(),
                  values.size(),
                  values.size() == 1 ? "value" : "values",
                  functions.size(),
                  functions.size() == 1 ? "function" : "functions"));
    }
    Set<String> folded = functions.stream().map(ResultsFile::fold).collect(Collectors.toSet());
    for (int i = 0; i < values.size(); i++) {
      String label = values.get(i).label();
      // One label on many values, such as f, says nothing of their order.
      if (folded.contains(fold(label))
          && !fold(label).equals(fold(functions.get(i)))
          && labelled.getOrDefault(label, List.of()).size() == 1) {
        throw bad(
            values.get(i).line(),
            "the value labelled %s stands in the place of %s; list the outputs in the driver's order"
                .formatted(label, functions.get(i)));
      }
    }
    return values;
  }

  private double number(Value value, String function) {
    return NumberText.parse(value.text())
        .orElseThrow(
            () ->
                bad(
                    value.line(),
                    "%s, the value of %s, is not a number"
                        .formatted(MessageExcerpts.quoted(value.text()), function)));
  }

  private BadInputException bad(int line, String problem) {
    return new BadInputException(driver.resultsFile() + ":" + line + ": " + problem);
  }

  private static String fold(String name) {
    return name.toLowerCase(Locale.ROOT);
  }
}
