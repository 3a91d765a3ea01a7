package dev.sonde.actors.cluster.coordinator;

import dev.sonde.actors.cluster.protocol.ChunkedTransfer;
import dev.sonde.actors.cluster.protocol.ClusterProtocol;
import dev.sonde.actors.cluster.transport.ClusterNode;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/**
 * The coordinator's record of one connected worker. Times are counted in ticks of the {@link
 * WorkerManager}, not read from a clock, so a coordinator that was suspended does not take its
 * workers for lost.
 */
final class WorkerSession {
  /** A transfer that has made no progress for this many ticks is started again. */
  private static final int RESEND_AFTER_TICKS = 3;

  final ChunkedTransfer transfer = new ChunkedTransfer();
  ClusterProtocol.Report report;
  long lastReportTick;

  /** How far the worker's clock is ahead. A difference within one heartbeat counts as latency. */
  Duration clockOffset = Duration.ZERO;

  /** The worker's runs that the coordinator no longer waits for, but that still occupy slots. */
  int orphanedRuns;

  /** By key, the tick at which a chunk was last sent, received or asked for. */
  private final Map<String, Long> lastTransferTick = new HashMap<>();

  WorkerSession(ClusterProtocol.Report report, long now) {
    this.report = report;
    lastReportTick = now;
  }

  String name() {
    return report.worker();
  }

  boolean hasStudy(String digest) {
    return report.study().equals(digest);
  }

  /** Whether the worker takes new jobs of the study with this digest. */
  boolean isReady(String digest) {
    return hasStudy(digest) && report.obstacle().isEmpty() && !report.leaving();
  }

  void tell(ClusterProtocol message) {
    report.from().tell(message);
  }

  void send(String key, ChunkedTransfer.Payload payload, int offset, long now) {
    transferProgressed(key, now);
    tell(payload.chunk(name(), key, offset));
  }

  /** Starts sending the payload, unless its transfer is still making progress. */
  void sendIfStalled(String key, ChunkedTransfer.Payload payload, long now) {
    if (isStalled(key, now)) {
      send(key, payload, 0, now);
    }
  }

  void transferProgressed(String key, long now) {
    lastTransferTick.put(key, now);
  }

  boolean isStalled(String key, long now) {
    return now - lastTransferTick.getOrDefault(key, now - RESEND_AFTER_TICKS) >= RESEND_AFTER_TICKS;
  }

  void update(ClusterProtocol.Report newer, long now) {
    report = newer;
    Duration measured = Duration.ofMillis(newer.clock() - System.currentTimeMillis());
    clockOffset = measured.abs().compareTo(ClusterNode.HEARTBEAT) > 0 ? measured : Duration.ZERO;
    lastReportTick = now;
    lastTransferTick.values().removeIf(tick -> now - tick >= RESEND_AFTER_TICKS);
  }
}
