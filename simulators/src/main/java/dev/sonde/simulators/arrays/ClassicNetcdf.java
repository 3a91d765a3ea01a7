package dev.sonde.simulators.arrays;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Reads the three classic formats of NetCDF: CDF-1, CDF-2 with 64-bit offsets, and CDF-5. */
final class ClassicNetcdf {
  static final int DIMENSIONS = 10;
  static final int VARIABLES = 11;
  static final int ATTRIBUTES = 12;
  static final int CHAR = 2;
  static final int DOUBLE = 6;

  /** By type: byte, char, short, int, float, double, ubyte, ushort, uint, int64, uint64. */
  private static final int[] BYTES = {0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8};

  private static final int MOST_HEADER_BYTES = 64 << 20;

  /** {@code slab} is its bytes in one record, or all of them if it has no record dimension. */
  private record Entry(
      String name,
      List<Integer> dimensions,
      Map<String, Object> attributes,
      int type,
      long begin,
      boolean inRecords,
      long slab) {}

  private final FileChannel channel;
  private final DataInputStream header;
  private final int version;
  private final List<String> names = new ArrayList<>();
  private final List<Long> lengths = new ArrayList<>();
  private final List<Entry> entries = new ArrayList<>();
  private final long recordBytes;
  private final long records;

  /** A file that is shorter than its header says gives an {@link EOFException}. */
  ClassicNetcdf(FileChannel channel) throws IOException {
    this.channel = channel;
    header = new DataInputStream(new BufferedInputStream(Channels.newInputStream(channel)));
    version = header.readInt() & 0xFF;
    long stated = version == 5 ? header.readLong() : header.readInt();
    for (int left = list(DIMENSIONS); left > 0; left--) {
      names.add(name());
      lengths.add(count());
    }
    attributes();
    for (int left = list(VARIABLES); left > 0; left--) {
      entries.add(entry());
    }
    List<Entry> recorded = entries.stream().filter(Entry::inRecords).toList();
    // A lone record variable is not padded.
    recordBytes =
        recorded.stream()
            .mapToLong(own -> recorded.size() == 1 ? own.slab : padded(own.slab))
            .sum();
    // A file that was streamed states −1 records.
    records =
        stated >= 0
            ? stated
            : recordBytes == 0 ? 0 : (channel.size() - recorded.get(0).begin) / recordBytes;
    for (Entry entry : entries) {
      long slabs = entry.inRecords ? records : 1;
      if (slabs > 0
          && entry.begin + Math.multiplyExact(slabs - 1, recordBytes) + entry.slab
              > channel.size()) {
        throw new EOFException();
      }
    }
  }

  List<StoredVariable> variables() {
    return entries.stream().map(this::variable).toList();
  }

  /** The last dimension of a char variable is the length of its texts. */
  private StoredVariable variable(Entry entry) {
    List<Integer> ids = entry.dimensions;
    boolean text = entry.type == CHAR;
    List<Integer> own = text && !ids.isEmpty() ? ids.subList(0, ids.size() - 1) : ids;
    StoredVariable.Kind kind =
        switch (entry.type) {
          case CHAR -> StoredVariable.Kind.TEXT;
          case 5, DOUBLE -> StoredVariable.Kind.FLOAT;
          case 7, 8, 9, 11 -> StoredVariable.Kind.UNSIGNED;
          default -> StoredVariable.Kind.SIGNED;
        };
    return new StoredVariable(
        entry.name,
        own.stream().map(names::get).toList(),
        own.stream().map(this::length).toList(),
        entry.attributes,
        kind,
        8 * BYTES[entry.type],
        () ->
            text
                ? texts(
                    bytes(entry).array(), ids.isEmpty() ? 1 : (int) length(ids.get(ids.size() - 1)))
                : numbers(bytes(entry), entry.type));
  }

  private long length(int dimension) {
    return lengths.get(dimension) == 0 ? records : lengths.get(dimension);
  }

  private ByteBuffer bytes(Entry entry) {
    long slabs = entry.inRecords ? records : 1;
    ByteBuffer bytes = ByteBuffer.allocate(Math.toIntExact(slabs * entry.slab));
    try {
      for (long slab = 0; slab < slabs; slab++) {
        bytes.limit((int) ((slab + 1) * entry.slab));
        while (bytes.hasRemaining()) {
          if (channel.read(bytes, entry.begin + slab * recordBytes + entry.slab - bytes.remaining())
              < 0) {
            throw new EOFException();
          }
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.flip();
  }

  private Entry entry() throws IOException {
    String name = name();
    List<Integer> dimensions = new ArrayList<>();
    for (int left = small(count()); left > 0; left--) {
      dimensions.add(small(count()));
    }
    Map<String, Object> attributes = attributes();
    int type = header.readInt();
    count(); // Its size, which overflows for a large variable.
    long begin = version == 1 ? header.readInt() : header.readLong();
    long slab =
        dimensions.stream()
            .mapToLong(id -> Math.max(1, lengths.get(id)))
            .reduce(BYTES[type], Math::multiplyExact);
    return new Entry(
        name,
        dimensions,
        attributes,
        type,
        begin,
        !dimensions.isEmpty() && lengths.get(dimensions.get(0)) == 0,
        slab);
  }

  private Map<String, Object> attributes() throws IOException {
    Map<String, Object> attributes = new HashMap<>();
    for (int left = list(ATTRIBUTES); left > 0; left--) {
      String name = name();
      int type = header.readInt();
      byte[] bytes = block(count() * BYTES[type]);
      attributes.put(
          name,
          type == CHAR ? text(bytes, 0, bytes.length) : numbers(ByteBuffer.wrap(bytes), type));
    }
    return attributes;
  }

  /** The length of a list that must have this tag, or be absent. */
  private int list(int tag) throws IOException {
    int found = header.readInt();
    int count = small(count());
    if (found != tag && (found != 0 || count != 0)) {
      throw new IllegalStateException("its header is out of order");
    }
    return count;
  }

  private String name() throws IOException {
    return new String(block(count()), StandardCharsets.UTF_8);
  }

  private byte[] block(long length) throws IOException {
    byte[] bytes = new byte[small(length)];
    header.readFully(bytes);
    header.skipNBytes(padded(length) - length);
    return bytes;
  }

  private long count() throws IOException {
    return version == 5 ? header.readLong() : Integer.toUnsignedLong(header.readInt());
  }

  private static int small(long count) {
    if (count < 0 || count > MOST_HEADER_BYTES) {
      throw new IllegalStateException("its header has an impossible length");
    }
    return (int) count;
  }

  static long padded(long bytes) {
    return (bytes + 3) & ~3L;
  }

  private static String[] texts(byte[] bytes, int width) {
    return IntStream.range(0, bytes.length / Math.max(1, width))
        .mapToObj(i -> text(bytes, i * width, width))
        .toArray(String[]::new);
  }

  private static String text(byte[] bytes, int from, int length) {
    return new String(bytes, from, length, StandardCharsets.UTF_8).replace("\0", "");
  }

  private static double[] numbers(ByteBuffer bytes, int type) {
    double[] values = new double[bytes.remaining() / BYTES[type]];
    for (int i = 0; i < values.length; i++) {
      values[i] =
          switch (type) {
            case 1 -> bytes.get();
            case 3 -> bytes.getShort();
            case 4 -> bytes.getInt();
            case 5 -> bytes.getFloat();
            case DOUBLE -> bytes.getDouble();
            case 7 -> Byte.toUnsignedInt(bytes.get());
            case 8 -> Short.toUnsignedInt(bytes.getShort());
            case 9 -> (double) Integer.toUnsignedLong(bytes.getInt());
            default -> (double) bytes.getLong();
          };
      values[i] += type == 11 && values[i] < 0 ? 0x1p64 : 0;
    }
    return values;
  }
}
