package dev.sonde.model;

/** A mistake that the user can mend. The message says what is wrong, where, and what to do. */
public final class BadInputException extends RuntimeException {
  public BadInputException(String message) {
    super(message);
  }

  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }
}
