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
    final RemoteAttempt ticket;
    final ChunkedTransfer.Parcel order;
    final CompletableFuture<Outcome> outcome = new CompletableFuture<>();
    String worker;
    boolean cancelled;

    /** The last beat at which its worker was there. */
    long seenAt;

    Job(Attempt attempt, String worker, long now) {
      ticket = RemoteAttempt.of(attempt);
      order = ChunkedTransfer.Parcel.of(Cbor.write(new RemoteAttempt.Order(attempt.inputs())));
      this.worker = worker;
      seenAt = now;
    }
  }

  private final Map<Integer, Job> jobs = new HashMap<>();
  private final Map<Integer, Map<RemoteAttempt, Outcome>> replies = new HashMap<>();

  /** Until a campaign has said which runs are open, nothing may be forgotten. */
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

  /** The job of this attempt, which may be known already, or even have its outcome. */
  Job enter(Attempt attempt, String worker, long now) {
    open.ifPresent(runs -> runs.add(attempt.run()));
    Job job =
        jobs.compute(
            attempt.run(),
            (run, known) ->
                known != null && known.ticket.attempt() == attempt.number()
                    ? known
                    : new Job(attempt, worker, now));
    settle(job);
    return job;
  }

  void receive(RemoteAttempt ticket, Outcome outcome) {
    if (wants(ticket)) {
      replies.computeIfAbsent(ticket.run(), run -> new HashMap<>()).put(ticket, outcome);
      Optional.ofNullable(jobs.get(ticket.run())).ifPresent(this::settle);
    }
  }

  /** The result of an attempt that was given up is as good as that of its successor. */
  private void settle(Job job) {
    Map<RemoteAttempt, Outcome> known = replies.getOrDefault(job.ticket.run(), Map.of());
    known.entrySet().stream()
        .filter(
            reply ->
                reply.getKey().inputs().equals(job.ticket.inputs())
                    && reply.getValue() instanceof Outcome.Succeeded)
        .map(Map.Entry::getValue)
        .findFirst()
        .or(() -> Optional.ofNullable(known.get(job.ticket)))
        .ifPresent(job.outcome::complete);
  }

  boolean wants(RemoteAttempt ticket) {
    return open.filter(runs -> runs.contains(ticket.run())).isPresent()
        && !replies.getOrDefault(ticket.run(), Map.of()).containsKey(ticket);
  }

  boolean isOver(RemoteAttempt ticket) {
    return open.filter(runs -> !runs.contains(ticket.run())).isPresent();
  }

  Optional<Job> job(RemoteAttempt ticket) {
    return Optional.ofNullable(jobs.get(ticket.run())).filter(job -> job.ticket.equals(ticket));
  }

  List<Job> waiting() {
    return jobs.values().stream().filter(job -> !job.outcome.isDone()).toList();
  }
}
