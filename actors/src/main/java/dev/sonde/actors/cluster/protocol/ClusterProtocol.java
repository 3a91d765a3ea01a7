package dev.sonde.actors.cluster.protocol;

import akka.actor.typed.ActorRef;
import java.util.List;

/**
 * The messages between nodes. Any of them may be lost: a worker's reports say how it stands, and
 * the coordinator asks again for whatever is missing. Raise {@link #PROTOCOL} with any change to
 * them or to their parcels.
 */
public interface ClusterProtocol {
  int PROTOCOL = 2;

  /** The key of the study's own parcel. */
  String STUDY = "study";

  /**
   * Sent at each beat.
   *
   * @param clock its time, in milliseconds
   * @param study the digest of the bundle that it has
   * @param trouble why it takes no runs; empty if it does
   * @param running the keys of its jobs that are, as {@code finished} are of those that have a
   *     reply
   */
  record Report(
      String worker,
      ActorRef<ClusterProtocol> from,
      String version,
      long clock,
      int slots,
      int cores,
      String study,
      String trouble,
      boolean leaving,
      List<String> running,
      List<String> finished)
      implements ClusterProtocol {}

  /** The answer to a report. One that is not a {@code member} has to join again. */
  record Heard(boolean member) implements ClusterProtocol {}

  /** A part of a parcel, which {@code checksum} tells from any other under that key. */
  record Piece(String worker, String key, int size, long checksum, int offset, byte[] bytes)
      implements ClusterProtocol {}

  record Pull(String worker, String key, int offset) implements ClusterProtocol {}

  /** End the run, and reply with how it ended. */
  record Cancel(String key) implements ClusterProtocol {}

  /** No reply is needed any more. A run that still goes on is ended. */
  record Forget(List<String> keys) implements ClusterProtocol {}

  /** The worker is to exit; with a failure if it is {@code refused}. */
  record Dismiss(String reason, boolean refused) implements ClusterProtocol {}
}
