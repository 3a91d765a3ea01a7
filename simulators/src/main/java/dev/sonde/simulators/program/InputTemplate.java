package dev.sonde.simulators.program;

import java.nio.file.Path;

/**
 * A file that is written into each attempt's folder with its placeholders filled.
 *
 * @param from an absolute path
 * @param to a relative name inside the attempt's folder, which may have subfolders
 */
public record InputTemplate(Path from, String to) {
  /** Whether this name, in a run's folder, is the file that it writes. */
  public boolean writes(String name) {
    return !name.contains("\0") && Path.of(name).normalize().equals(Path.of(to).normalize());
  }
}
