package dev.sonde.store;

import java.nio.file.Path;

/** The study folder, or its journal, has gone from under the sonde that has it open. */
public final class FolderMovedException extends StoreException {
  FolderMovedException(Path folder) {
    super("The study folder %s, or its journal, has been moved or removed.".formatted(folder));
  }
}
