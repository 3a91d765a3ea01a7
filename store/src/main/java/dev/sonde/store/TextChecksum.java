package dev.sonde.store;

import java.nio.charset.StandardCharsets;
import java.util.zip.CRC32;

/** The checksum of the JSON in a study folder's files. It is part of their formats. */
final class TextChecksum {
  private TextChecksum() {}

  /** The CRC-32 of the text in UTF-8. */
  static long of(String text) {
    CRC32 crc = new CRC32();
    crc.update(text.getBytes(StandardCharsets.UTF_8));
    return crc.getValue();
  }
}
