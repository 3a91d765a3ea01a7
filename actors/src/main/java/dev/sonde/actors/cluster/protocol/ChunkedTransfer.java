package dev.sonde.actors.cluster.protocol;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.zip.CRC32;

/**
 * Parcels of any size between two nodes, a piece at a time: the receiver pulls each next one. Owned
 * by one actor.
 */
public final class ChunkedTransfer {
  public static final int PIECE = 256 << 10;

  public record Parcel(byte[] bytes, long checksum) {
    public static Parcel of(byte[] bytes) {
      CRC32 crc = new CRC32();
      crc.update(bytes);
      return new Parcel(bytes, crc.getValue());
    }

    public ClusterProtocol.Piece piece(String worker, String key, int offset) {
      int from = Math.min(offset, bytes.length);
      return new ClusterProtocol.Piece(
          worker,
          key,
          bytes.length,
          checksum,
          from,
          Arrays.copyOfRange(bytes, from, from + Math.min(PIECE, bytes.length - from)));
    }
  }

  private record Arriving(long checksum, byte[] whole, ByteBuffer bytes) {}

  private final Map<String, Arriving> arriving = new HashMap<>();

  /**
   * The parcel, once it is whole. A first piece that comes again takes a stalled one up where it
   * stood.
   */
  public Optional<byte[]> receive(
      ClusterProtocol.Piece piece, Consumer<ClusterProtocol.Pull> reply) {
    Arriving parcel = arriving.get(piece.key());
    if (parcel == null || parcel.checksum != piece.checksum()) {
      if (piece.offset() > 0) {
        return Optional.empty();
      }
      byte[] whole = new byte[piece.size()];
      parcel = new Arriving(piece.checksum(), whole, ByteBuffer.wrap(whole));
      arriving.put(piece.key(), parcel);
    }
    if (piece.offset() == parcel.bytes.position()) {
      parcel.bytes.put(piece.bytes());
    } else if (piece.offset() > 0) {
      return Optional.empty();
    }
    if (parcel.bytes.hasRemaining()) {
      reply.accept(new ClusterProtocol.Pull(piece.worker(), piece.key(), parcel.bytes.position()));
      return Optional.empty();
    }
    arriving.remove(piece.key());
    return Optional.of(parcel.whole);
  }

  public void drop(String key) {
    arriving.remove(key);
  }
}
