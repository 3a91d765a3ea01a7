package dev.sonde.actors.cluster.coordinator;

import dev.sonde.actors.Cbor;
import dev.sonde.actors.cluster.protocol.ChunkedTransfer;
import dev.sonde.actors.cluster.protocol.ClusterProtocol;
import dev.sonde.actors.cluster.protocol.RemoteAttempt;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Brings a worker's jobs in line with what the campaign waits for. It compares each report with the
 * open runs and chain requests, and sends or pulls the difference. So a lost message, a partition
 * and a restart of either side all heal in the same way. Owned by one actor.
 *
 * @param digest that of the {@code bundle}, by which a worker says which study it has
 */
record JobReconciler(
    ChunkedTransfer.Payload bundle, String digest, RemoteRuns runs, ChainAssignments chains) {

  /**
   * Acts on the session's latest report. A worker that lacks the study gets that and nothing else.
   */
  void reconcile(WorkerSession session, long now) {
    if (!session.hasStudy(digest)) {
      session.sendIfStalled(ClusterProtocol.STUDY, bundle, now);
      return;
    }
    Set<String> held = new HashSet<>(session.report.running());
    held.addAll(session.report.finished());
    forgetObsolete(session, held);
    pullReplies(session, now);
    sendMissing(session, held, now);
    session.orphanedRuns = countOrphanedRuns(session.report);
  }

  /** Sends the worker a run's order or, if the run is cancelled, the cancel. */
  void dispatch(WorkerSession session, RemoteRuns.Job job, long now) {
    if (job.cancelled) {
      session.tell(new ClusterProtocol.Cancel(job.id.key()));
    } else {
      session.sendIfStalled(job.id.key(), job.order, now);
    }
  }

  /** Sends the chunk that a worker asks for, if its payload is still needed. */
  void onPull(WorkerSession session, ClusterProtocol.Pull pull, long now) {
    payload(pull.key()).ifPresent(payload -> session.send(pull.key(), payload, pull.offset(), now));
  }

  /** Takes in a chunk of a reply, and delivers the reply once it is complete. */
  void onChunk(WorkerSession session, ClusterProtocol.Chunk chunk, long now) {
    if (!session.hasStudy(digest)) {
      return; // A result of some other study.
    }
    session.transferProgressed(chunk.key(), now);
    session
        .transfer
        .receive(chunk, session::tell)
        .ifPresent(reply -> deliver(session, chunk.key(), reply));
  }

  private void deliver(WorkerSession session, String key, byte[] reply) {
    RemoteAttempt.parse(key)
        .ifPresentOrElse(
            id ->
                runs.receive(
                    id, Cbor.read(reply, RemoteAttempt.Reply.class).outcome(session.clockOffset)),
            () -> chains.receive(key, reply));
  }

  private void forgetObsolete(WorkerSession session, Set<String> held) {
    List<String> obsolete = held.stream().filter(this::isObsolete).toList();
    if (!obsolete.isEmpty()) {
      obsolete.forEach(session.transfer::drop);
      session.tell(new ClusterProtocol.Forget(obsolete));
    }
  }

  private void pullReplies(WorkerSession session, long now) {
    for (String key : session.report.finished()) {
      if (isReplyWanted(key) && session.isStalled(key, now)) {
        session.transferProgressed(key, now);
        session.tell(new ClusterProtocol.Pull(session.name(), key, 0));
      }
    }
  }

  private void sendMissing(WorkerSession session, Set<String> held, long now) {
    for (RemoteRuns.Job job : runs.waiting()) {
      boolean isHeld = held.contains(job.id.key());
      if (isHeld || job.worker.equals(session.name())) {
        // A run belongs to whichever worker has it: a worker's folder may have moved to another
        // host.
        job.worker = session.name();
        job.lastSeenTick = now;
        if (job.cancelled || !isHeld) {
          dispatch(session, job, now);
        }
      }
    }
    for (ChainAssignments.Request request : chains.requestsTo(session.name())) {
      if (!held.contains(request.key())) {
        session.sendIfStalled(request.key(), request.payload(), now);
      }
    }
  }

  private int countOrphanedRuns(ClusterProtocol.Report report) {
    return (int)
        report.running().stream()
            .flatMap(key -> RemoteAttempt.parse(key).stream())
            .filter(id -> runs.job(id).filter(job -> !job.outcome.isDone()).isEmpty())
            .count();
  }

  private boolean isObsolete(String key) {
    return RemoteAttempt.parse(key)
        .map(runs::isOver)
        .orElseGet(() -> chains.request(key).isEmpty());
  }

  private boolean isReplyWanted(String key) {
    return RemoteAttempt.parse(key)
        .map(runs::wants)
        .orElseGet(() -> chains.request(key).isPresent());
  }

  private Optional<ChunkedTransfer.Payload> payload(String key) {
    return key.equals(ClusterProtocol.STUDY)
        ? Optional.of(bundle)
        : RemoteAttempt.parse(key)
            .flatMap(runs::job)
            .map(job -> job.order)
            .or(() -> chains.request(key).map(ChainAssignments.Request::payload));
  }
}
