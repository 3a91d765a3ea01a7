package dev.sonde.simulators.dakota;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.sonde.model.BadInputException;
import dev.sonde.simulators.text.MessageExcerpts;
import dev.sonde.simulators.text.NumberText;

/** Reads a results file in the JSON format of Dakota 6.21, where labels alone decide. */
final class JsonResultsFile {
  // Python writes NaN and Infinity bare.
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  private final String name;
  private final JsonNode functions;

  /** Throws {@link BadInputException} if the text is not JSON, or reports a failure. */
  JsonResultsFile(String name, String text) {
    this.name = name;
    JsonNode root = parse(name, text);
    // Dakota heeds only the boolean, but a driver that writes "true" or 1 has failed as well.
    if (root.path("fail").asBoolean()) {
      throw new BadInputException("the driver reported a failure in " + name);
    }
    functions = root.path("functions");
    if (!functions.isObject()) {
      throw new BadInputException(
          name + " has no object \"functions\"; write {\"functions\": {\"label\": value}}");
    }
  }

  /** The value, which need not be finite. As in Dakota, it may be a number in a string. */
  double value(String function) {
    JsonNode value = functions.path(function);
    if (value.isMissingNode()) {
      throw new BadInputException(
          "%s has no %s among its \"functions\"; label each value with its output's name or alias"
              .formatted(name, function));
    }
    return value.isNumber()
        ? value.doubleValue()
        : NumberText.parse(value.asText().strip())
            .orElseThrow(
                () ->
                    new BadInputException(
                        "%s: %s, the value of %s, is not a number"
                            .formatted(
                                name,
                                MessageExcerpts.quoted(
                                    value.isTextual() ? value.asText() : value.toString()),
                                function)));
  }

  private static JsonNode parse(String name, String text) {
    try {
      return JSON.readTree(text);
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      throw new BadInputException(
          "%s%s: not valid JSON: %s"
              .formatted(
                  name,
                  at == null ? "" : ":" + at.getLineNr(),
                  e.getOriginalMessage().split("\\R|: (?:was )?expect| \\(", 2)[0]),
          e);
    }
  }
}
