package dev.sonde.simulators.adoption;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sonde.simulators.Attempt;
import dev.sonde.simulators.staging.AttemptFolder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** The inputs that an attempt's folder was made for. */
public final class AttemptInputs {
  private static final ObjectMapper JSON = new ObjectMapper();

  private AttemptInputs() {}

  /** Notes them among sonde's own files, as they were proposed. */
  static void save(Attempt attempt) throws IOException {
    Path file = noted(attempt.folder());
    Files.createDirectories(file.resolveSibling("."));
    Files.move(
        Files.write(file.resolveSibling("proposed.new"), JSON.writeValueAsBytes(attempt.inputs())),
        file,
        StandardCopyOption.ATOMIC_MOVE);
  }

  /** Those that {@link #save} noted, if it did; an empty map if they have other names. */
  public static Optional<Map<String, Double>> proposed(Path folder, List<String> names)
      throws IOException {
    return read(noted(folder)).map(json -> byName(json, names).orElse(Map.of()));
  }

  /**
   * Those that the simulator was given, perhaps rounded by a template: from its inputs file, or
   * from the request to a UM-Bridge server. The first release kept no others.
   */
  public static Optional<Map<String, Double>> given(Path folder, List<String> names)
      throws IOException {
    Optional<JsonNode> file = read(folder.resolve(AttemptFolder.INPUTS));
    if (file.isPresent()) {
      return byName(file.get(), names);
    }
    List<JsonNode> sent = new ArrayList<>();
    read(folder.resolve("request.json"))
        .ifPresent(request -> request.path("input").forEach(vector -> vector.forEach(sent::add)));
    ObjectNode named = JSON.createObjectNode();
    IntStream.range(0, sent.size() == names.size() ? sent.size() : 0)
        .forEach(k -> named.set(names.get(k), sent.get(k)));
    return byName(named, names);
  }

  /** Empty if the folder does not show a value for each of these names, and for no other. */
  public static Optional<Map<String, Double>> of(Path folder, List<String> names)
      throws IOException {
    Optional<Map<String, Double>> proposed = proposed(folder, names);
    return proposed.isPresent()
        ? proposed.filter(values -> !values.isEmpty())
        : given(folder, names);
  }

  /** By subtraction, so that 0 and −0 are the same. */
  public static boolean isSame(Map<String, Double> found, Map<String, Double> wanted) {
    return wanted.entrySet().stream()
        .allMatch(input -> found.getOrDefault(input.getKey(), Double.NaN) - input.getValue() == 0);
  }

  private static Optional<Map<String, Double>> byName(JsonNode json, List<String> names) {
    Map<String, Double> values = new LinkedHashMap<>();
    names.stream()
        .filter(name -> json.path(name).isNumber())
        .forEach(name -> values.put(name, json.path(name).asDouble()));
    return Optional.of(values)
        .filter(found -> found.size() == names.size() && json.size() == names.size());
  }

  private static Optional<JsonNode> read(Path file) throws IOException {
    try (InputStream bytes = Files.newInputStream(file)) {
      return Optional.ofNullable(JSON.readTree(bytes)).filter(JsonNode::isObject);
    } catch (NoSuchFileException | JsonProcessingException absentOrOverwritten) {
      return Optional.empty();
    }
  }

  private static Path noted(Path folder) {
    return folder.resolve(AttemptFolder.STATE).resolve("proposed.json");
  }
}
