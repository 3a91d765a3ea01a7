package dev.sonde.actors.cluster.protocol;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.sonde.model.BadInputException;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * A study and its files, as they are sent to a worker. The files keep their absolute paths, under a
 * root folder of the worker's.
 *
 * @param id the study folder's unique id
 * @param study the text from which the worker makes a plan and a simulator
 */
public record StudyBundle(
    @JsonProperty("id") String id,
    @JsonProperty("study") Map<String, String> study,
    @JsonProperty("items") List<Item> items) {
  private static final long MAX_BYTES = 512L << 20;

  public record Item(
      @JsonProperty("path") String path,
      @JsonProperty("folder") boolean folder,
      @JsonProperty("executable") boolean executable,
      @JsonProperty("bytes") byte[] bytes) {}

  /** Bundles these files and folders, leaving out whatever is under {@code except}. */
  public static StudyBundle of(String id, Map<String, String> study, List<Path> paths, Path except)
      throws IOException {
    Set<Path> all = new TreeSet<>();
    for (Path path : paths) {
      try (Stream<Path> tree =
          Files.walk(path.toAbsolutePath().normalize(), FileVisitOption.FOLLOW_LINKS)) {
        tree.filter(
                file ->
                    !file.startsWith(except.toAbsolutePath().normalize())
                        && (Files.isRegularFile(file) || Files.isDirectory(file)))
            .forEach(all::add);
      }
    }
    long size = all.stream().mapToLong(file -> file.toFile().length()).sum();
    if (size > MAX_BYTES) {
      throw new BadInputException(
          "The study's files take %d MB, and the limit for workers is %d MB; put the largest on each machine, and name them in the command by an absolute path."
              .formatted(size >> 20, MAX_BYTES >> 20));
    }
    List<Item> items = new ArrayList<>();
    for (Path file : all) {
      items.add(
          new Item(
              file.toString(),
              Files.isDirectory(file),
              Files.isExecutable(file),
              Files.isDirectory(file) ? new byte[0] : Files.readAllBytes(file)));
    }
    return new StudyBundle(id, new TreeMap<>(study), items);
  }

  public static String digest(byte[] bundle) {
    return UUID.nameUUIDFromBytes(bundle).toString().substring(0, 13);
  }

  public void unpack(Path root) throws IOException {
    for (Item item : items) {
      Path file = root.resolve(item.path.replaceFirst("^/+", "")).normalize();
      if (!file.startsWith(root)) {
        throw new IOException(item.path + " is outside the study");
      }
      Files.createDirectories(item.folder ? file : file.resolveSibling("."));
      if (!item.folder) {
        Files.setPosixFilePermissions(
            Files.write(file, item.bytes),
            PosixFilePermissions.fromString(item.executable ? "rwx------" : "rw-------"));
      }
    }
  }
}
