package dev.sonde.actors.cluster.protocol;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.zip.CRC32;

/**
 * Moves payloads of any size between two nodes, in chunks that fit Artery's frames. The receiver
 * pulls each next chunk, so heartbeats never queue behind a large payload. Owned by one actor.
 *
 * <p>Akka's StreamRefs would not do: one lost element fails the stream, whereas this transfer
 * ignores repeats and resumes at the offset that it had reached.
 */
public final class ChunkedTransfer {
  public static final int CHUNK_BYTES = 256 << 10;

  public record Payload(byte[] bytes, long checksum) {
    public static Payload of(byte[] bytes) {
      CRC32 crc = new CRC32();
      crc.update(bytes);
      return new Payload(bytes, crc.getValue());
    }

    public ClusterProtocol.Chunk chunk(String worker, String key, int offset) {
      int from = Math.min(offset, bytes.length);
      return new ClusterProtocol.Chunk(
          worker,
          key,
          bytes.length,
          checksum,
          from,
          Arrays.copyOfRange(bytes, from, from + Math.min(CHUNK_BYTES, bytes.length - from)));
    }
  }

  private record Partial(long checksum, byte[] whole, ByteBuffer bytes) {}

  private final Map<String, Partial> partials = new HashMap<>();

  /**
   * Takes in a chunk, and returns the payload once it is complete. A repeated first chunk resumes a
   * stalled transfer, by pulling the first chunk that is missing.
   */
  public Optional<byte[]> receive(
      ClusterProtocol.Chunk chunk, Consumer<ClusterProtocol.Pull> reply) {
    Partial payload = partials.get(chunk.key());
    if (payload == null || payload.checksum != chunk.checksum()) {
      if (chunk.offset() > 0) {
        return Optional.empty();
      }
      byte[] whole = new byte[chunk.size()];
      payload = new Partial(chunk.checksum(), whole, ByteBuffer.wrap(whole));
      partials.put(chunk.key(), payload);
    }
    if (chunk.offset() == payload.bytes.position()) {
      payload.bytes.put(chunk.bytes());
    } else if (chunk.offset() > 0) {
      return Optional.empty();
    }
    if (payload.bytes.hasRemaining()) {
      reply.accept(new ClusterProtocol.Pull(chunk.worker(), chunk.key(), payload.bytes.position()));
      return Optional.empty();
    }
    partials.remove(chunk.key());
    return Optional.of(payload.whole);
  }

  public void drop(String key) {
    partials.remove(key);
  }
}
