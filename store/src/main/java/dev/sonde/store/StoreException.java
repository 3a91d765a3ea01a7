package dev.sonde.store;

import java.nio.file.FileSystemException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** The study folder cannot be read or written. The message is for the user. */
public sealed class StoreException extends RuntimeException
    permits FolderMovedException, PassingStoreException {
  public StoreException(String message) {
    super(message);
  }

  StoreException(String message, Throwable cause) {
    super(message, cause);
  }

  /** The messages of a fault and of its causes. The outermost alone seldom says what is wrong. */
  public static String causes(Throwable fault) {
    List<String> messages = new ArrayList<>();
    for (Throwable cause = fault; cause != null; cause = cause.getCause()) {
      String detail = cause.getMessage();
      // The message of a file system's exception may be no more than a path.
      String message =
          cause.getMessage() == null || cause instanceof FileSystemException
              ? (cause.getClass().getSimpleName() + " " + Objects.toString(cause.getMessage(), ""))
                  .strip()
              : cause.getMessage();
      if (messages.stream()
          .noneMatch(earlier -> earlier.contains(Objects.toString(detail, message)))) {
        messages.add(message);
      }
    }
    return String.join(": ", messages);
  }
}
