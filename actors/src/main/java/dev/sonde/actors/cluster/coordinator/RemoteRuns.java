package dev.sonde.actors.cluster.coordinator;

import dev.sonde.actors.Cbor;
import dev.sonde.actors.cluster.protocol.ChunkedTransfer;
import dev.sonde.actors.cluster.protocol.RemoteAttempt;
import dev.sonde.simulators.Attempt;
import dev.sonde.simulators.Outcome;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/**
 * The runs that are out on workers, and the replies that the journal does not have yet. Owned by
 * one actor.
 */
final class RemoteRuns {
  /** One attempt that the campaign waits for. */
  static final class Job {
    final RemoteAttempt id;
    final ChunkedTransfer.Payload order;
    final CompletableFuture<Outcome> outcome = new CompletableFuture<>();
    String worker;
    boolean cancelled;

    /** The last tick at which its worker reported. */
    long lastSeenTick;

    Job(Attempt attempt, String worker, long now) {
      id = RemoteAttempt.of(attempt);
      order = ChunkedTransfer.Payload.of(Cbor.write(new RemoteAttempt.Order(attempt.inputs())));
      this.worker = worker;
      lastSeenTick = now;
    }
  }

  private final Map<Integer, Job> jobs = new HashMap<>();
  private final Map<Integer, Map<RemoteAttempt, Outcome>> replies = new HashMap<>();

  /**
   * The runs that have no result in the journal. Empty until a campaign has named them, and until
   * then no worker may forget a run.
   */
  private Optional<Set<Integer>> open = Optional.empty();

  void await(Set<Integer> runs) {
    Set<Integer> ended = new HashSet<>(open.orElse(Set.of()));
    ended.removeAll(runs);
    ended.forEach(this::release);
    open = Optional.of(new HashSet<>(runs));
  }

  void release(int run) {
    open.ifPresent(runs -> runs.remove(run));
    jobs.remove(run);
    replies.remove(run);
  }

  /**
   * Returns the attempt's job, which is new unless the attempt is known. Its outcome may have
   * arrived already.
   */
  Job register(Attempt attempt, String worker, long now) {
    open.ifPresent(runs -> runs.add(attempt.run()));
    Job job =
        jobs.compute(
            attempt.run(),
            (run, known) ->
                known != null && known.id.attempt() == attempt.number()
                    ? known
                    : new Job(attempt, worker, now));
    completeIfKnown(job);
    return job;
  }

  void receive(RemoteAttempt id, Outcome outcome) {
    if (wants(id)) {
      replies.computeIfAbsent(id.run(), run -> new HashMap<>()).put(id, outcome);
      Optional.ofNullable(jobs.get(id.run())).ifPresent(this::completeIfKnown);
    }
  }

  /**
   * Completes the job with its own outcome, or with a success of any attempt at the same run and
   * inputs, such as one that was given up for lost.
   */
  private void completeIfKnown(Job job) {
    Map<RemoteAttempt, Outcome> known = replies.getOrDefault(job.id.run(), Map.of());
    known.entrySet().stream()
        .filter(
            reply ->
                reply.getKey().inputs().equals(job.id.inputs())
                    && reply.getValue() instanceof Outcome.Succeeded)
        .map(Map.Entry::getValue)
        .findFirst()
        .or(() -> Optional.ofNullable(known.get(job.id)))
        .ifPresent(job.outcome::complete);
  }

  boolean wants(RemoteAttempt id) {
    return open.filter(runs -> runs.contains(id.run())).isPresent()
        && !replies.getOrDefault(id.run(), Map.of()).containsKey(id);
  }

  boolean isOver(RemoteAttempt id) {
    return open.filter(runs -> !runs.contains(id.run())).isPresent();
  }

  Optional<Job> job(RemoteAttempt id) {
    return Optional.ofNullable(jobs.get(id.run())).filter(job -> job.id.equals(id));
  }

  List<Job> waiting() {
    return jobs.values().stream().filter(job -> !job.outcome.isDone()).toList();
  }
}
