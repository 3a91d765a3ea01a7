package dev.sonde.store;

/** The study folder cannot be read or written. The message is for the user. */
public final class StoreException extends RuntimeException {
  public StoreException(String message) {
    super(message);
  }

  StoreException(String message, Throwable cause) {
    super(message, cause);
  }
}
