package dev.sonde.store;

/**
 * A fault of the disk that may be over in a while, as on a network file system. Nothing was
 * written.
 */
public final class PassingStoreException extends StoreException {
  public PassingStoreException(String message, Throwable cause) {
    super(message, cause);
  }
}
