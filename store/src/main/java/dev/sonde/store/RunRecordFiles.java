package dev.sonde.store;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * Keeps a {@link RunRecord} in each run's folder, so that a journal that is lost or out of date can
 * be rebuilt. The file has a checksum on its first line, and JSON on the second.
 */
record RunRecordFiles(StudyFolder folder) {
  static final String NAME = ".run";
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Empty if there is none, or a power cut has damaged it. */
  Optional<RunRecord> read(int run) throws IOException {
    try {
      String[] lines =
          new String(Files.readAllBytes(file(run)), StandardCharsets.UTF_8).split("\n", 2);
      return lines.length == 2 && lines[0].equals(checksum(lines[1]))
          ? Optional.of(JSON.readValue(lines[1], RunRecord.class))
              .filter(record -> record.number() == run)
          : Optional.empty();
    } catch (NoSuchFileException absent) {
      return Optional.empty();
    }
  }

  /** Empty if the values of one are missing or damaged. */
  Optional<Map<String, double[]>> fields(RunRecord record) throws IOException {
    Map<String, double[]> fields = new HashMap<>();
    for (Map.Entry<String, Long> field : record.fields().entrySet()) {
      try {
        fields.put(
            field.getKey(),
            FieldBytes.values(Files.readAllBytes(fieldFile(record.number(), field.getValue()))));
      } catch (NoSuchFileException absent) {
        return Optional.empty();
      }
    }
    return Optional.of(fields).filter(found -> FieldBytes.digests(found).equals(record.fields()));
  }

  /** {@code field} gives the values of the run's fields, by name. */
  void write(RunRecord record, Function<String, double[]> field) throws IOException {
    // One level at a time, so that a study folder that has been moved is not made again.
    for (Path directory : List.of(folder.runs(), folder.runFolder(record.number()))) {
      if (!Files.isDirectory(directory)) {
        Files.createDirectory(directory);
      }
    }
    for (Map.Entry<String, Long> digest : record.fields().entrySet()) {
      Path file = fieldFile(record.number(), digest.getValue());
      if (!Files.exists(file)) {
        replace(file, FieldBytes.of(field.apply(digest.getKey())));
      }
    }
    String json = JSON.writeValueAsString(record);
    replace(file(record.number()), (checksum(json) + "\n" + json).getBytes(StandardCharsets.UTF_8));
  }

  void delete(int run) throws IOException {
    Files.deleteIfExists(file(run));
  }

  private Path file(int run) {
    return folder.runFolder(run).resolve(NAME);
  }

  private Path fieldFile(int run, long digest) {
    return folder.runFolder(run).resolve(".field-" + Long.toHexString(digest));
  }

  private static void replace(Path file, byte[] bytes) throws IOException {
    Files.move(
        Files.write(file.resolveSibling(file.getFileName() + ".new"), bytes),
        file,
        StandardCopyOption.ATOMIC_MOVE);
  }

  private static String checksum(String json) {

    return Long.toString(TextChecksum.of(json));
  }
}
