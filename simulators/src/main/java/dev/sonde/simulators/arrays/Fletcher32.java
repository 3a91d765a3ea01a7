package dev.sonde.simulators.arrays;

import io.jhdf.filter.Filter;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** HDF5's checksum of a chunk, which jhdf itself neither checks nor removes. */
final class Fletcher32 implements Filter {
  private static final int MODULUS = 65_535;

  @Override
  public int getId() {
    return 3;
  }

  @Override
  public String getName() {
    return "fletcher32";
  }

  @Override
  public byte[] decode(byte[] encoded, int[] settings) {
    int length = encoded.length - 4;
    int sum = 0;
    int sumOfSums = 0;
    for (int i = 0; i < length; i += 2) {
      sum =
          (sum + ((encoded[i] & 0xFF) << 8 | (i + 1 < length ? encoded[i + 1] & 0xFF : 0)))
              % MODULUS;
      sumOfSums = (sumOfSums + sum) % MODULUS;
    }
    int stated = ByteBuffer.wrap(encoded).order(ByteOrder.LITTLE_ENDIAN).getInt(length);
    if ((stated & 0xFFFF) % MODULUS != sum || (stated >>> 16) % MODULUS != sumOfSums) {
      throw new IllegalStateException("a chunk fails its checksum");
    }
    return Arrays.copyOf(encoded, length);
  }
}
