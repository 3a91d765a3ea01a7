package dev.sonde.actors.cluster.protocol;

import akka.actor.typed.ActorRef;
import java.util.List;

/**
 * The messages between nodes. Any of them may be lost: each worker reports its whole state at every
 * heartbeat, and the coordinator sends or asks again for whatever is missing.
 *
 * <p>A key names a job and its payloads: {@link #STUDY}, the key of a {@link RemoteAttempt}, or
 * else that of a request to a chain. Raise {@link #PROTOCOL} with any change to the messages or
 * payloads.
 */
public interface ClusterProtocol {
  int PROTOCOL = 3;

  /** The key of the payload that holds the {@link StudyBundle}. */
  String STUDY = "study";

  /**
   * A worker's state, sent at each heartbeat.
   *
   * @param clock the worker's time, in milliseconds since the epoch
   * @param study the digest of the bundle that it has installed
   * @param obstacle why it takes no runs; empty if it takes them
   * @param running the keys of its jobs that have not ended
   * @param finished the keys of its jobs whose reply is ready
   */
  record Report(
      String worker,
      ActorRef<ClusterProtocol> from,
      String version,
      long clock,
      int slots,
      int cores,
      String study,
      String obstacle,
      boolean leaving,
      List<String> running,
      List<String> finished)
      implements ClusterProtocol {}

  /**
   * Acknowledges a report. A worker that is not a {@code member} of the cluster has to join again.
   */
  record ReportAck(boolean member) implements ClusterProtocol {}

  /**
   * A part of a payload. {@code size} and {@code checksum} are the whole payload's, and tell it
   * from an earlier one with the same key.
   */
  record Chunk(String worker, String key, int size, long checksum, int offset, byte[] bytes)
      implements ClusterProtocol {}

  /** Asks for the chunk of a payload that starts at {@code offset}. */
  record Pull(String worker, String key, int offset) implements ClusterProtocol {}

  /** End the run, and reply with how it ended. */
  record Cancel(String key) implements ClusterProtocol {}

  /** No reply is needed any more. A run that still goes on is ended. */
  record Forget(List<String> keys) implements ClusterProtocol {}

  /** The worker is to exit; with a failure if it is {@code refused}. */
  record Dismiss(String reason, boolean refused) implements ClusterProtocol {}
}
