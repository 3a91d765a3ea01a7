package dev.sonde.actors.cluster.coordinator;

import dev.sonde.actors.cluster.protocol.ChunkedTransfer;
import dev.sonde.actors.cluster.protocol.ClusterProtocol;
import dev.sonde.actors.cluster.transport.ClusterNode;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/**
 * A worker as the coordinator knows it. Times are in beats, so a coordinator that was suspended
 * gives nobody up.
 */
final class WorkerSession {
  /** A parcel that has not arrived after this many beats is sent again. */
  private static final int PATIENCE = 3;

  final ChunkedTransfer post = new ChunkedTransfer();
  ClusterProtocol.Report report;
  long heardAt;

  /** How far its clock is ahead of this one; a little is taken for the time on the way. */
  Duration ahead = Duration.ZERO;

  /** Its runs that the coordinator no longer waits for, which still take slots. */
  int strays;

  /** By key, the beat at which a piece was last sent or asked for. */
  private final Map<String, Long> movedAt = new HashMap<>();

  WorkerSession(ClusterProtocol.Report report, long now) {
    this.report = report;
    heardAt = now;
  }

  String name() {
    return report.worker();
  }

  boolean isReady(String study) {
    return report.study().equals(study) && report.trouble().isEmpty() && !report.leaving();
  }

  void tell(ClusterProtocol message) {
    report.from().tell(message);
  }

  void send(String key, ChunkedTransfer.Parcel parcel, int offset, long now) {
    moved(key, now);
    tell(parcel.piece(name(), key, offset));
  }

  void moved(String key, long now) {
    movedAt.put(key, now);
  }

  boolean isStalled(String key, long now) {
    return now - movedAt.getOrDefault(key, now - PATIENCE) >= PATIENCE;
  }

  void heard(ClusterProtocol.Report newer, long now) {
    report = newer;
    Duration seen = Duration.ofMillis(newer.clock() - System.currentTimeMillis());
    ahead = seen.abs().compareTo(ClusterNode.BEAT) > 0 ? seen : Duration.ZERO;
    heardAt = now;
    movedAt.values().removeIf(beat -> now - beat >= PATIENCE);
  }
}
