package dev.sonde.simulators.umbridge;

import java.io.IOException;
import java.io.Reader;

/**
 * Puts quotes round every bare word of a text, which makes JSON of the Python server's nan and inf.
 */
final class BareWordQuoter extends Reader {
  private final Reader text;
  private final char[] chunk = new char[8192];
  private final StringBuilder ready = new StringBuilder();
  private boolean inString;
  private boolean escaped;
  private boolean inWord;

  BareWordQuoter(Reader text) {
    this.text = text;
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    if (ready.isEmpty()) {
      int count = text.read(chunk);
      if (count < 0) {
        return -1;
      }
      for (int i = 0; i < count; i++) {
        take(chunk[i]);
      }
    }
    int count = Math.min(length, ready.length());
    ready.getChars(0, count, buffer, offset);
    ready.delete(0, count);
    return count;
  }

  @Override
  public void close() throws IOException {
    text.close();
  }

  private void take(char c) {
    if (inString) {
      inString = escaped || c != '"';
      escaped = !escaped && c == '\\';
    } else {
      boolean word = "{}[]:,\" \t\r\n".indexOf(c) < 0;
      if (word != inWord) {
        ready.append('"');
      }
      inWord = word;
      inString = c == '"';
    }
    ready.append(c);
  }
}
