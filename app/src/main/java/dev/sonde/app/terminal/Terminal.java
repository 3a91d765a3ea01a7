package dev.sonde.app.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.stream.Collectors;

/** Data go to standard output; messages, and a status line below them, to standard error. */
public final class Terminal {
  private static final String CLEAR_LINE = "\r\033[K";

  private final PrintWriter out;
  private final PrintWriter err;
  private final int columns;
  private String statusLine = "";

  /** {@code columns} is 0 where standard error is not a terminal. */
  public Terminal(PrintWriter out, PrintWriter err, int columns) {
    this.out = out;
    this.err = err;
    this.columns = columns;
  }

  /** Java cannot tell whether standard error is a terminal, so the launcher does. */
  public static Terminal system() {
    return new Terminal(
        writer(FileDescriptor.out),
        writer(FileDescriptor.err),
        Integer.getInteger("sonde.columns", 0));
  }

  private static PrintWriter writer(FileDescriptor descriptor) {
    return new PrintWriter(
        new BufferedWriter(new OutputStreamWriter(new FileOutputStream(descriptor), UTF_8)));
  }

  /** A sonde command for the user to type, with the launcher named as they called it. */
  public static String command(Object... words) {
    return quote(System.getProperty("sonde.command", "sonde"))
        + " "
        + Arrays.stream(words).map(word -> quote(word.toString())).collect(Collectors.joining(" "));
  }

  private static String quote(String word) {
    return word.matches("[\\p{L}\\p{N}_./=:,+@-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }

  /**
   * Replaces control characters, so that a simulator's output cannot send the terminal escape
   * sequences.
   */
  public static String printable(String text) {
    return text.replaceAll("[\\p{Cc}&&[^\n\t]]", "\uFFFD");
  }

  public PrintWriter out() {
    return out;
  }

  public PrintWriter err() {
    return err;
  }

  public int columns() {
    return columns;
  }

  public synchronized void say(String message) {
    err.print(statusLine.isEmpty() ? "" : CLEAR_LINE);
    err.println(printable(message));
    err.print(statusLine);
    err.flush();
  }

  /** Redraws the last line; an empty text removes it. For a real terminal only. */
  public synchronized void showStatus(String line) {
    if (!line.equals(statusLine)) {
      statusLine = line;
      err.print(CLEAR_LINE + line);
      err.flush();
    }
  }
}
