package dev.sonde.config.hocon;

import dev.sonde.simulators.arrays.FilePart;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;

/**
 * Reads the paths of a study, which are relative to its folder.
 *
 * @param checked false for a stored study, which must open when its files are long gone
 */
public record StudyPaths(Path folder, boolean checked) {
  /** Reads the path of a file or a folder that must exist. */
  public Optional<Path> existing(Setting setting) {
    Optional<Path> path;
    try {
      path = setting.text().map(name -> folder.resolve(name).normalize());
    } catch (InvalidPathException e) {
      return setting.expected("a path");
    }
    return checked && path.isPresent() && !Files.exists(FilePart.of(path.get()).file())
        ? setting.reject(
            "names %s, which does not exist; paths are relative to the study file."
                .formatted(path.get()))
        : path;
  }

  public Optional<Path> file(Setting setting) {
    return existing(setting)
        .flatMap(
            path ->
                checked && Files.isDirectory(path)
                    ? setting.expected("a file, not a folder")
                    : Optional.of(path));
  }
}
