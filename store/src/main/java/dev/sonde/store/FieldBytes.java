package dev.sonde.store;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.CRC32;

/** A field as the journal holds it: little-endian doubles. */
public final class FieldBytes {
  private FieldBytes() {}

  /** Tells one field from another without reading either back. */
  public static long digest(double[] values) {
    CRC32 crc = new CRC32();
    crc.update(of(values));
    return crc.getValue();
  }

  public static Map<String, Long> digests(Map<String, double[]> fields) {
    return fields.entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, field -> digest(field.getValue())));
  }

  static byte[] of(double[] values) {
    ByteBuffer bytes =
        ByteBuffer.allocate(Double.BYTES * values.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asDoubleBuffer().put(values);
    return bytes.array();
  }

  static double[] values(byte[] bytes) {
    double[] values = new double[bytes.length / Double.BYTES];
    ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer().get(values);
    return values;
  }
}
