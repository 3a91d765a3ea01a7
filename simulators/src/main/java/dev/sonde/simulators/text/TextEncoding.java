package dev.sonde.simulators.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.nio.charset.Charset;

/** Tells a text's encoding from its bytes. */
public final class TextEncoding {
  private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
  private static final int HEAD_BYTES = 4096;
  private static final char UNDECODABLE = '\uFFFD';

  private TextEncoding() {}

  /** UTF-16 in either byte order, UTF-8, or else Windows-1252. May read the stream to its end. */
  public static Charset of(InputStream bytes) throws IOException {
    byte[] head = bytes.readNBytes(HEAD_BYTES);
    if (startsWith(head, 0xEF, 0xBB, 0xBF)) {
      return UTF_8;
    }
    if (startsWith(head, 0xFE, 0xFF)) {
      return UTF_16BE;
    }
    if (startsWith(head, 0xFF, 0xFE)) {
      return UTF_16LE;
    }
    // With no mark, UTF-16 shows by the zero byte beside each digit and Latin letter.
    int[] zeros = new int[2];
    for (int i = 0; i < head.length; i++) {
      zeros[i % 2] += head[i] == 0 ? 1 : 0;
    }
    if (Math.abs(zeros[0] - zeros[1]) > head.length / 8) {
      return zeros[0] > zeros[1] ? UTF_16BE : UTF_16LE;
    }
    var whole = new PushbackInputStream(bytes, HEAD_BYTES);
    whole.unread(head);
    return isMostlyUtf8(whole) ? UTF_8 : WINDOWS_1252;
  }

  /** Other encodings seldom form UTF-8 by chance, so a stray byte does not outweigh what does. */
  private static boolean isMostlyUtf8(InputStream bytes) throws IOException {
    var text = new InputStreamReader(bytes, UTF_8);
    char[] buffer = new char[8192];
    long balance = 0;
    for (int count = text.read(buffer); count >= 0; count = text.read(buffer)) {
      for (int i = 0; i < count; i++) {
        if (buffer[i] > 0x7F) {
          balance += buffer[i] == UNDECODABLE ? -1 : 1;
        }
      }
    }
    return balance >= 0;
  }

  static boolean startsWith(byte[] bytes, int... mark) {
    for (int i = 0; i < mark.length; i++) {
      if (i == bytes.length || Byte.toUnsignedInt(bytes[i]) != mark[i]) {
        return false;
      }
    }
    return true;
  }
}
