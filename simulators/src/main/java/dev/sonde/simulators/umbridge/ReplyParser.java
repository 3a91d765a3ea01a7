package dev.sonde.simulators.umbridge;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sonde.model.BadInputException;
import dev.sonde.simulators.text.NumberText;
import java.io.IOException;
import java.io.Reader;
import java.util.Optional;
import java.util.stream.Collectors;

/** Reads what servers send, which is not always JSON. */
final class ReplyParser {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int CHARACTERS_SHOWN = 200;
  private static final int LINES_SHOWN = 20;

  private ReplyParser() {}

  /**
   * The output vectors of Evaluate, end to end. Anything but that many numbers is a {@link
   * BadInputException}.
   */
  static double[] values(Reader reply, int expected) throws IOException {
    double[] values = null;
    try (JsonParser parser = JSON.createParser(new BareWordQuoter(reply))) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        throw new BadInputException("the reply is not a JSON object");
      }
      while (parser.nextToken() == JsonToken.FIELD_NAME) {
        String key = parser.currentName();
        JsonToken token = parser.nextToken();
        if (key.equals("output") && token == JsonToken.START_ARRAY) {
          values = flatten(parser, expected);
        } else if (key.equals("error") && token == JsonToken.START_OBJECT) {
          throw new BadInputException(
              "the server reports " + printable(describe(JSON.readTree(parser))));
        } else {
          parser.skipChildren();
        }
      }
      if (parser.nextToken() != null) {
        throw new BadInputException("the reply has more after its closing brace");
      }
    } catch (JsonProcessingException e) {
      throw new BadInputException("the reply is not valid JSON, or is cut short", e);
    }
    if (values == null) {
      throw new BadInputException("the reply has no list called output");
    }
    return values;
  }

  static Optional<JsonNode> object(String text) {
    try {
      return Optional.of(JSON.readTree(text)).filter(JsonNode::isObject);
    } catch (JsonProcessingException notJson) {
      return Optional.empty();
    }
  }

  /** Empty unless the text is an error as the protocol writes it. */
  static Optional<String> error(String text) {
    return object(text)
        .map(reply -> reply.path("error"))
        .filter(JsonNode::isObject)
        .map(ReplyParser::describe);
  }

  /** The first lines of a page's words, safe for a terminal. */
  static String plain(String page) {
    String text =
        page.stripLeading().startsWith("<")
            ? page.replaceAll("(?is)<(head|style|script)\\b.*?(?:</\\1>|$)|<[^>]*+>?", "\n")
            : page;
    return text.lines()
        .map(ReplyParser::printable)
        .filter(line -> !line.isEmpty())
        .limit(LINES_SHOWN)
        .collect(Collectors.joining("\n"));
  }

  /** One short line. */
  static String printable(String text) {
    String line = text.replaceAll("[\\p{Cc}\\s]+", " ").strip();
    return line.length() > CHARACTERS_SHOWN ? line.substring(0, CHARACTERS_SHOWN) + "..." : line;
  }

  private static String describe(JsonNode error) {
    return error.path("type").asText("an error") + ": " + error.path("message").asText("");
  }

  /** The C++ server writes null for a value that is not finite. */
  private static double[] flatten(JsonParser parser, int expected) throws IOException {
    double[] values = new double[expected];
    int count = 0;
    for (int depth = 1; depth > 0; ) {
      JsonToken token = parser.nextToken();
      if (token == JsonToken.START_ARRAY || token == JsonToken.END_ARRAY) {
        depth += token == JsonToken.START_ARRAY ? 1 : -1;
      } else if (count == expected) {
        throw new BadInputException(
            "the reply has more values than the %d that the server announced".formatted(expected));
      } else {
        String word = parser.getText();
        values[count++] =
            word.equals("null") || word.equals("None")
                ? Double.NaN
                : NumberText.parse(word)
                    .orElseThrow(
                        () ->
                            new BadInputException(
                                "the reply holds something that is not a number: "
                                    + printable(word)));
      }
    }
    if (count < expected) {
      throw new BadInputException(
          "the reply has %d of the %d values that the server announced".formatted(count, expected));
    }
    return values;
  }
}
