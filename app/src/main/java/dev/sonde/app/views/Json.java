package dev.sonde.app.views;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.util.JsonGeneratorDelegate;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sonde.model.BadInputException;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Plain data as strict JSON, in which a number that is not finite is null. */
public final class Json {
  private static final ObjectMapper MAPPER =
      JsonMapper.builder()
          .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .build();

  private Json() {}

  public static String write(Object value) {
    StringWriter text = new StringWriter();
    try (JsonGenerator generator =
        new JsonGeneratorDelegate(MAPPER.createGenerator(text), false) {
          @Override
          public void writeNumber(double number) throws IOException {
            if (Double.isFinite(number)) {
              super.writeNumber(number);
            } else {
              writeNull();
            }
          }

          @Override
          public void writeArray(double[] numbers, int offset, int length) throws IOException {
            writeStartArray();
            for (int i = offset; i < offset + length; i++) {
              writeNumber(numbers[i]);
            }
            writeEndArray();
          }
        }) {
      MAPPER.writeValue(generator, value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  /** Of a record or a map. */
  static ObjectNode tree(Object value) {
    return MAPPER.valueToTree(value);
  }

  /** Parses a request's body, which must be an object. An empty body counts as an empty object. */
  public static JsonNode readObject(byte[] body) {
    try {
      JsonNode node = body.length == 0 ? MAPPER.createObjectNode() : MAPPER.readTree(body);
      if (!node.isObject()) {
        throw new BadInputException("The body must be a JSON object.");
      }
      return node;
    } catch (IOException e) {
      throw new BadInputException(
          "The body is not JSON: "
              + (e instanceof JsonProcessingException fault
                  ? fault
                      .getOriginalMessage()
                      .replaceFirst(
                          ": enable `.*NON_NUMERIC.*", "; write null for a value that is missing.")
                  : e.getMessage()),
          e);
    }
  }

  /** An ordered object, from arguments that are keys and values in turn. */
  public static Map<String, Object> object(@Nullable Object... pairs) {
    Map<String, Object> object = new LinkedHashMap<>();
    for (int i = 0; i < pairs.length; i += 2) {
      object.put(
          String.valueOf(pairs[i]),
          Objects.requireNonNullElse(pairs[i + 1], NullNode.getInstance()));
    }
    return object;
  }
}
