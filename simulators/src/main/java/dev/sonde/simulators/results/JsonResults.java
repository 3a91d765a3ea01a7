package dev.sonde.simulators.results;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.sonde.model.BadInputException;
import dev.sonde.simulators.results.OutputValues.Reading;
import dev.sonde.simulators.staging.AttemptFolder;
import dev.sonde.simulators.text.NumberText;
import java.io.IOException;
import java.util.List;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/** Reads a results file that maps names to numbers, as scripts and not only libraries write it. */
final class JsonResults {
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(JsonReadFeature.ALLOW_LEADING_DECIMAL_POINT_FOR_NUMBERS)
          .enable(JsonReadFeature.ALLOW_TRAILING_DECIMAL_POINT_FOR_NUMBERS)
          .enable(JsonReadFeature.ALLOW_LEADING_PLUS_SIGN_FOR_NUMBERS)
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
          .build();
  // What printf makes of a value that is not finite, which the parser knows by other spellings.
  private static final Pattern BARE_NAN = bare("[+-]?nan");
  private static final Pattern BARE_INFINITY = bare("([+-]?)inf(?:inity)?");

  private JsonResults() {}

  /** Throws {@link BadInputException} unless the text is one JSON object. */
  static OutputValues read(String text, List<String> outputs, List<String> fields)
      throws IOException {
    String json =
        BARE_INFINITY.matcher(BARE_NAN.matcher(text).replaceAll("NaN")).replaceAll("$1Infinity");
    var readings = new OutputValues(outputs);
    try (JsonParser parser = JSON.createParser(json)) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        throw bad(text.isBlank() ? "is empty" : "must be an object of names and numbers");
      }
      while (parser.nextToken() == JsonToken.FIELD_NAME) {
        String name = parser.currentName();
        parser.nextToken();
        if (readings.wants(name)) {
          boolean field =
              fields.contains(name)
                  || (!outputs.contains(name) && fields.stream().anyMatch(name::equalsIgnoreCase));
          readings.put(name, field ? readField(parser) : readValue(parser));
        } else {
          parser.skipChildren();
        }
      }
      if (parser.nextToken() != null) {
        throw bad("has more after its closing brace");
      }
      return readings;
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      String where =
          at == null ? "" : " at line %d, column %d".formatted(at.getLineNr(), at.getColumnNr());
      String what = e.getOriginalMessage().split("\\R|: (?:was )?expect| \\(", 2)[0];
      throw bad("is not valid JSON" + where + ": " + what);
    }
  }

  /** Lists may nest. Null, and R's "NA", are holes. */
  private static Reading readField(JsonParser parser) throws IOException {
    DoubleStream.Builder values = DoubleStream.builder();
    Reading fault = null;
    int depth = 0;
    do {
      JsonToken token = parser.currentToken();
      if (token == JsonToken.START_ARRAY || token == JsonToken.END_ARRAY) {
        depth += token == JsonToken.START_ARRAY ? 1 : -1;
      } else if (token == JsonToken.VALUE_NULL || parser.getText().equals("NA")) {
        values.add(Double.NaN);
      } else {
        OptionalDouble number = NumberText.parse(parser.getText());
        number.ifPresent(values::add);
        fault =
            number.isEmpty() && fault == null
                ? OutputValues.unusable("holds something that is not a number", parser.getText())
                : fault;
        parser.skipChildren();
      }
    } while (depth > 0 && parser.nextToken() != null);
    return fault == null ? new OutputValues.Values(values.build().toArray()) : fault;
  }

  private static Reading readValue(JsonParser parser) throws IOException {
    if (parser.currentToken() != JsonToken.START_ARRAY) {
      return readNumber(parser);
    }
    // R writes a number as a list of one.
    Reading only = new OutputValues.Unusable("is an empty list");
    for (int count = 1; parser.nextToken() != JsonToken.END_ARRAY; count++) {
      Reading item = readNumber(parser);
      only = count == 1 ? item : new OutputValues.Unusable("is a list, not one number");
    }
    return only;
  }

  private static Reading readNumber(JsonParser parser) throws IOException {
    if (parser.currentToken().isStructStart()) {
      parser.skipChildren();
      return new OutputValues.Unusable("is not one number");
    }
    String text = parser.getText();
    OptionalDouble number = NumberText.parse(text);
    return number.isPresent()
        ? OutputValues.of(number.getAsDouble(), text)
        : OutputValues.unusable("is not a number", text);
  }

  private static Pattern bare(String word) {
    return Pattern.compile("(?i)(?<=[\\s:,\\[])" + word + "(?=[\\s,}\\]])");
  }

  private static BadInputException bad(String problem) {
    return new BadInputException(AttemptFolder.OUTPUTS + " " + problem);
  }
}
