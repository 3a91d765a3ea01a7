package dev.sonde.engine.requests;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sonde.model.BadInputException;

/**
 * Requests and replies as the inbox carries them. Numbers keep every digit, and cells their NaNs.
 */
final class RequestJson {
  private static final ObjectMapper JSON = new ObjectMapper();

  private RequestJson() {}

  static String write(Object message) {
    try {
      return JSON.writeValueAsString(message);
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException("A request or reply must be plain data.", e);
    }
  }

  static <T> T read(String json, Class<T> type) {
    try {
      return JSON.readValue(json, type);
    } catch (JsonProcessingException e) {
      throw new BadInputException(
          "The sonde that runs the study is of another version; use the same one for both, or restart the study with this one.",
          e);
    }
  }
}
