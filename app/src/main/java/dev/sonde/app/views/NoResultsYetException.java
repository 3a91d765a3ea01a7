package dev.sonde.app.views;

/** The study has too few results for what was asked. */
public final class NoResultsYetException extends RuntimeException {
  NoResultsYetException(String what) {
    super("There is no " + what + " yet; it comes with the first results.");
  }
}
