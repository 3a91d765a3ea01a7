package dev.sonde.actors.cluster.coordinator;

import akka.actor.Address;
import dev.sonde.actors.cluster.protocol.ClusterProtocol;
import dev.sonde.actors.cluster.protocol.NodeVersions;
import dev.sonde.actors.cluster.transport.ClusterNode;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Tracks which workers are connected and how many slots they offer, and tells the user of changes.
 * Owned by one actor.
 */
final class WorkerRegistry {
  /** A worker that has missed more heartbeats gets no new run, which would only wait for it. */
  private static final int MAX_MISSED_FOR_DISPATCH = ClusterNode.MAX_MISSED_HEARTBEATS / 3;

  private final String digest;
  private final Consumer<String> notices;
  private final Map<String, WorkerSession> sessions = new HashMap<>();

  /** Workers that left with no run out, so that a run that was meant for one need not wait. */
  private final Set<String> departed = new HashSet<>();

  private final Set<String> refused = new HashSet<>();

  /** {@code digest} is that of the study's bundle. */
  WorkerRegistry(String digest, Consumer<String> notices) {
    this.digest = digest;
    this.notices = notices;
  }

  Optional<WorkerSession> session(String worker) {
    return Optional.ofNullable(sessions.get(worker));
  }

  List<WorkerSession> all() {
    return List.copyOf(sessions.values());
  }

  List<WorkerSession> ready() {
    return sessions.values().stream().filter(session -> session.isReady(digest)).toList();
  }

  boolean hasDeparted(String worker) {
    return departed.contains(worker);
  }

  /** Dismisses a worker whose version is not this one, and tells the user once. */
  void refuse(ClusterProtocol.Report report, String version) {
    report
        .from()
        .tell(new ClusterProtocol.Dismiss(NodeVersions.mismatch(version, report.version()), true));
    if (refused.add(report.worker())) {
      notices.accept(
          "The worker %s was refused: it is sonde %s, and this is %s."
              .formatted(report.worker(), report.version(), version));
    }
  }

  /**
   * Whether the report is from the agent that is on record, and not from a new or restarted one.
   */
  boolean isKnownAgent(ClusterProtocol.Report report) {
    return session(report.worker())
        .filter(known -> known.report.from().equals(report.from()))
        .isPresent();
  }

  /** Records a report, in a new session unless its agent is known. */
  WorkerSession record(ClusterProtocol.Report report, long now) {
    Optional<WorkerSession> known = session(report.worker()).filter(any -> isKnownAgent(report));
    if (known.isEmpty() && !report.leaving()) {
      departed.remove(report.worker());
      notices.accept(
          "The worker %s has joined, with %d slot%s."
              .formatted(report.worker(), report.slots(), report.slots() == 1 ? "" : "s"));
    }
    String earlierObstacle = known.map(session -> session.report.obstacle()).orElse("");
    if (!report.obstacle().isEmpty() && !report.obstacle().equals(earlierObstacle)) {
      notices.accept(
          "Warning: the worker %s takes no runs: %s".formatted(report.worker(), report.obstacle()));
    }
    WorkerSession session = known.orElseGet(() -> new WorkerSession(report, now));
    session.update(report, now);
    sessions.put(report.worker(), session);
    return session;
  }

  /** Lets a worker go that asked to leave and has no job left. */
  void dismiss(WorkerSession session) {
    session.tell(new ClusterProtocol.Dismiss("Its runs are handed in.", false));
    sessions.remove(session.name());
    if (departed.add(session.name())) {
      notices.accept("The worker %s has left.".formatted(session.name()));
    }
  }

  /** Removes the workers that have missed too many heartbeats, and returns their names. */
  List<String> removeSilent(long now) {
    List<String> silent =
        sessions.values().stream()
            .filter(session -> now - session.lastReportTick > ClusterNode.MAX_MISSED_HEARTBEATS)
            .map(WorkerSession::name)
            .toList();
    for (String worker : silent) {
      sessions.remove(worker);
      notices.accept(
          "The worker %s is out of reach. Its runs wait for it until simulator.grace is over."
              .formatted(worker));
    }
    return silent;
  }

  Set<Address> addresses() {
    return sessions.values().stream()
        .map(session -> session.report.from().path().address())
        .collect(Collectors.toSet());
  }

  /** By worker, the slots that the campaign may fill. */
  Map<String, Integer> slots(long now) {
    return ready().stream()
        .filter(session -> now - session.lastReportTick <= MAX_MISSED_FOR_DISPATCH)
        .collect(
            Collectors.toUnmodifiableMap(
                WorkerSession::name,
                session -> Math.max(0, session.report.slots() - session.orphanedRuns)));
  }
}
