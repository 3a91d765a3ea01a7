package dev.sonde.store;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sonde.model.analysis.Answer;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Optional;

/**
 * A goal's latest answer. Like the snapshot it is a cache, passed over when it is damaged or
 * answers another question. Its first line holds its format, its question's key and a checksum of
 * the rest.
 */
public final class SavedAnswer {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Raise it with any change to the JSON or its meaning, except a new optional property. */
  private static final int FORMAT = 1;

  private SavedAnswer() {}

  public static void write(StudyFolder folder, String key, Answer answer) {
    try {
      String json = JSON.writeValueAsString(answer);
      folder.replace(folder.answer(), header(key, json) + "\n" + json);
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException("An answer must be plain data.", e);
    }
  }

  public static <A extends Answer> Optional<A> read(StudyFolder folder, String key, Class<A> type) {
    try {
      String[] parts = Files.readString(folder.answer()).split("\n", 2);
      return parts.length == 2 && parts[0].equals(header(key, parts[1]))
          ? Optional.of(JSON.readValue(parts[1], type))
          : Optional.empty();
    } catch (IOException missingOrDamaged) {
      return Optional.empty();
    }
  }

  private static String header(String key, String json) {

    return JSON.createObjectNode()
        .put("format", FORMAT)
        .put("key", key)
        .put("checksum", TextChecksum.of(json))
        .toString();
  }
}
