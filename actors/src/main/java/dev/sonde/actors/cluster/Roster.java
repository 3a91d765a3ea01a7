package dev.sonde.actors.cluster;

import dev.sonde.actors.Cbor;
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
final class Roster {
  /** One attempt that the campaign waits for. */
  static final class Job {
    final Ticket ticket;
    final Post.Parcel order;
    final CompletableFuture<Outcome> outcome = new CompletableFuture<>();
    String worker;
    boolean cancelled;

    /** The last beat at which its worker was there. */
    long seenAt;

    Job(Attempt attempt, String worker, long now) {
      ticket = Ticket.of(attempt);
      order = Post.Parcel.of(Cbor.write(new Ticket.Order(attempt.inputs())));
      this.worker = worker;
      seenAt = now;
    }
  }

  private final Map<Integer, Job> jobs = new HashMap<>();
  private final Map<Integer, Map<Ticket, Outcome>> replies = new HashMap<>();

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

  void receive(Ticket ticket, Outcome outcome) {
    if (wants(ticket)) {
      replies.computeIfAbsent(ticket.run(), run -> new HashMap<>()).put(ticket, outcome);
      Optional.ofNullable(jobs.get(ticket.run())).ifPresent(this::settle);
    }
  }

  /** The result of an attempt that was given up is as good as that of its successor. */
  private void settle(Job job) {
    Map<Ticket, Outcome> known = replies.getOrDefault(job.ticket.run(), Map.of());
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

  boolean wants(Ticket ticket) {
    return open.filter(runs -> runs.contains(ticket.run())).isPresent()
        && !replies.getOrDefault(ticket.run(), Map.of()).containsKey(ticket);
  }

  boolean isOver(Ticket ticket) {
    return open.filter(runs -> !runs.contains(ticket.run())).isPresent();
  }

  Optional<Job> job(Ticket ticket) {
    return Optional.ofNullable(jobs.get(ticket.run())).filter(job -> job.ticket.equals(ticket));
  }

  List<Job> waiting() {
    return jobs.values().stream().filter(job -> !job.outcome.isDone()).toList();
  }
}
