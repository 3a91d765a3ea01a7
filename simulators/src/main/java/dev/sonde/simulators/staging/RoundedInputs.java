package dev.sonde.simulators.staging;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sonde.simulators.Attempt;
import dev.sonde.simulators.program.CommandSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/**
 * The inputs that an attempt's templates rounded. They are kept in its folder, since the templates
 * may have changed or gone by the time that some process collects it.
 */
public final class RoundedInputs {
  private static final ObjectMapper JSON = new ObjectMapper();

  private RoundedInputs() {}

  static void save(Attempt attempt, Map<String, Double> rounded) throws IOException {
    Files.write(file(attempt), JSON.writeValueAsBytes(rounded));
  }

  public static Map<String, Double> of(CommandSettings settings, Attempt attempt) {
    if (settings.templates().isEmpty() && !Files.exists(file(attempt))) {
      return Map.of();
    }
    try {
      return JSON.readerForMapOf(Double.class).readValue(Files.readAllBytes(file(attempt)));
    } catch (IOException clearedBySimulator) {
      return PestTemplates.read(settings, attempt.inputs().keySet()).rounded(attempt.inputs());
    }
  }

  private static Path file(Attempt attempt) {
    return attempt.folder().resolve(AttemptFolder.STATE).resolve("rounded.json");
  }
}
