package dev.sonde.actors.cluster.coordinator;

import akka.actor.Address;
import akka.actor.typed.Behavior;
import akka.actor.typed.SupervisorStrategy;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import akka.cluster.Member;
import akka.cluster.MemberStatus;
import akka.cluster.typed.Cluster;
import akka.cluster.typed.Down;
import akka.cluster.typed.Join;
import dev.sonde.actors.Cbor;
import dev.sonde.actors.cluster.protocol.ChunkedTransfer;
import dev.sonde.actors.cluster.protocol.ClusterProtocol;
import dev.sonde.actors.cluster.protocol.RemoteAttempt;
import dev.sonde.actors.cluster.transport.ClusterNode;
import dev.sonde.actors.cluster.worker.Worker;
import dev.sonde.simulators.Attempt;
import dev.sonde.simulators.Outcome;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/**
 * The coordinator's end of the cluster. It keeps each worker's jobs in step with the campaign's,
 * and downs the workers that fall silent.
 */
final class WorkerManager extends AbstractBehavior<Object> {
  record Await(Set<Integer> runs) {}

  record Release(int run) {}

  record Start(
      String worker, Attempt attempt, boolean cancelled, CompletableFuture<Outcome> outcome) {}

  record Lend(String chain, byte[] errand, CompletableFuture<Optional<byte[]>> reply) {}

  /** Dismisses the workers, and stops when they have had time to hear it. */
  record Close(String reason) {}

  private record Beat() {}

  private record Closed() {}

  /** {@code slots} and {@code say} must not block. */
  record Charter(
      String version,
      ChunkedTransfer.Parcel bundle,
      String digest,
      Duration grace,
      Consumer<Map<String, Integer>> slots,
      Consumer<String> say) {}

  private final Charter charter;
  private final Cluster cluster;
  private final Map<String, WorkerSession> hands = new HashMap<>();
  private final RemoteRuns roster = new RemoteRuns();
  private final ChainAssignments loans = new ChainAssignments();

  /** Workers that left with nothing out, so that a run that was meant for one need not wait. */
  private final Set<String> gone = new HashSet<>();

  private final Set<String> refused = new HashSet<>();
  private long now;

  static Behavior<Object> create(Charter charter) {
    return Behaviors.supervise(
            Behaviors.<Object>withTimers(
                timers -> {
                  timers.startTimerWithFixedDelay(new Beat(), ClusterNode.BEAT);
                  return Behaviors.setup(context -> new WorkerManager(context, charter));
                }))
        .onFailure(SupervisorStrategy.resume());
  }

  private WorkerManager(ActorContext<Object> context, Charter charter) {
    super(context);
    this.charter = charter;
    cluster = Cluster.get(context.getSystem());
    cluster.manager().tell(new Join(cluster.selfMember().address()));
  }

  @Override
  public Receive<Object> createReceive() {
    return newReceiveBuilder()
        .onMessage(ClusterProtocol.Report.class, report -> handled(() -> onReport(report)))
        .onMessage(
            ClusterProtocol.Piece.class,
            piece -> handled(() -> hand(piece.worker()).ifPresent(hand -> onPiece(hand, piece))))
        .onMessage(
            ClusterProtocol.Pull.class,
            pull ->
                handled(
                    () ->
                        hand(pull.worker())
                            .ifPresent(
                                hand ->
                                    parcel(pull.key())
                                        .ifPresent(
                                            parcel ->
                                                hand.send(
                                                    pull.key(), parcel, pull.offset(), now)))))
        .onMessage(Await.class, await -> handled(() -> roster.await(await.runs)))
        .onMessage(Release.class, release -> handled(() -> roster.release(release.run)))
        .onMessage(Start.class, start -> handled(() -> onStart(start)))
        .onMessage(Lend.class, lend -> handled(() -> onLend(lend)))
        .onMessage(Beat.class, beat -> handled(this::onBeat))
        .onMessage(Close.class, this::onClose)
        .build();
  }

  private Behavior<Object> handled(Runnable handler) {
    handler.run();
    return this;
  }

  private void onReport(ClusterProtocol.Report report) {
    if (!report.version().equals(charter.version)) {
      report
          .from()
          .tell(
              new ClusterProtocol.Dismiss(
                  Worker.mismatch(charter.version, report.version()), true));
      if (refused.add(report.worker())) {
        charter.say.accept(
            "The worker %s was refused: it is sonde %s, and this is %s."
                .formatted(report.worker(), report.version(), charter.version));
      }
      return;
    }
    boolean member =
        members()
            .anyMatch(
                known ->
                    known.address().equals(report.from().path().address())
                        && !known.status().equals(MemberStatus.down()));
    report.from().tell(new ClusterProtocol.Heard(member));
    if (member) {
      WorkerSession hand = admit(report);
      reconcile(hand);
      if (report.leaving()
          && report.running().isEmpty()
          && report.finished().isEmpty()
          && roster.waiting().stream().noneMatch(job -> job.worker.equals(hand.name()))) {
        hand.tell(new ClusterProtocol.Dismiss("Its runs are handed in.", false));
        hands.remove(hand.name());
        if (gone.add(hand.name())) {
          charter.say.accept("The worker %s has left.".formatted(hand.name()));
        }
      }
      publish();
    }
  }

  private WorkerSession admit(ClusterProtocol.Report report) {
    WorkerSession known = hands.get(report.worker());
    if (known != null && !known.report.from().equals(report.from())) {
      loans.recall(report.worker());
      known = null;
    }
    if (known == null && !report.leaving()) {
      gone.remove(report.worker());
      charter.say.accept(
          "The worker %s has joined, with %d slot%s."
              .formatted(report.worker(), report.slots(), report.slots() == 1 ? "" : "s"));
    }
    if (!report.trouble().isEmpty()
        && (known == null || !known.report.trouble().equals(report.trouble()))) {
      charter.say.accept(
          "Warning: the worker %s takes no runs: %s".formatted(report.worker(), report.trouble()));
    }
    WorkerSession hand = known == null ? new WorkerSession(report, now) : known;
    hand.heard(report, now);
    hands.put(report.worker(), hand);
    if (!hand.isReady(charter.digest)) {
      loans.recall(hand.name());
    }
    return hand;
  }

  /** Sends what the report shows to be missing, and asks for what is ready. */
  private void reconcile(WorkerSession hand) {
    ClusterProtocol.Report report = hand.report;
    if (!report.study().equals(charter.digest)) {
      resend(hand, ClusterProtocol.STUDY, charter.bundle);
      return;
    }
    Set<String> held =
        Stream.concat(report.running().stream(), report.finished().stream())
            .collect(Collectors.toSet());
    List<String> needless =
        held.stream()
            .filter(
                key ->
                    RemoteAttempt.parse(key)
                        .map(roster::isOver)
                        .orElseGet(() -> loans.errand(key).isEmpty()))
            .toList();
    if (!needless.isEmpty()) {
      needless.forEach(hand.post::drop);
      hand.tell(new ClusterProtocol.Forget(needless));
    }
    for (String key : report.finished()) {
      if (RemoteAttempt.parse(key).map(roster::wants).orElseGet(() -> loans.errand(key).isPresent())
          && hand.isStalled(key, now)) {
        hand.moved(key, now);
        hand.tell(new ClusterProtocol.Pull(hand.name(), key, 0));
      }
    }
    for (RemoteRuns.Job job : roster.waiting()) {
      String key = job.ticket.key();
      if (held.contains(key) || job.worker.equals(hand.name())) {
        job.worker = hand.name();
        job.seenAt = now;
        if (job.cancelled) {
          hand.tell(new ClusterProtocol.Cancel(key));
        } else if (!held.contains(key)) {
          resend(hand, key, job.order);
        }
      }
    }
    loans.of(hand.name()).stream()
        .filter(errand -> !held.contains(errand.key()))
        .forEach(errand -> resend(hand, errand.key(), errand.parcel()));
    hand.strays =
        (int)
            report.running().stream()
                .flatMap(key -> RemoteAttempt.parse(key).stream())
                .filter(ticket -> roster.job(ticket).filter(job -> !job.outcome.isDone()).isEmpty())
                .count();
  }

  private void resend(WorkerSession hand, String key, ChunkedTransfer.Parcel parcel) {
    if (hand.isStalled(key, now)) {
      hand.send(key, parcel, 0, now);
    }
  }

  private Optional<ChunkedTransfer.Parcel> parcel(String key) {
    return key.equals(ClusterProtocol.STUDY)
        ? Optional.of(charter.bundle)
        : RemoteAttempt.parse(key)
            .flatMap(roster::job)
            .map(job -> job.order)
            .or(() -> loans.errand(key).map(ChainAssignments.Errand::parcel));
  }

  private void onPiece(WorkerSession hand, ClusterProtocol.Piece piece) {
    if (!hand.report.study().equals(charter.digest)) {
      return; // A result of some other study.
    }
    hand.moved(piece.key(), now);
    hand.post
        .receive(piece, hand::tell)
        .ifPresent(
            bytes ->
                RemoteAttempt.parse(piece.key())
                    .ifPresentOrElse(
                        ticket ->
                            roster.receive(
                                ticket,
                                Cbor.read(bytes, RemoteAttempt.Reply.class).outcome(hand.ahead)),
                        () -> loans.receive(piece.key(), bytes)));
  }

  private void onStart(Start start) {
    RemoteRuns.Job job = roster.enter(start.attempt, start.worker, now);
    var unused = job.outcome.thenAccept(start.outcome::complete);
    job.cancelled |= start.cancelled;
    Optional<WorkerSession> hand =
        hand(job.worker).filter(own -> own.report.study().equals(charter.digest));
    if (hand.isPresent() && !job.outcome.isDone()) {
      if (job.cancelled) {
        hand.get().tell(new ClusterProtocol.Cancel(job.ticket.key()));
      } else {
        resend(hand.get(), job.ticket.key(), job.order);
      }
    } else if (gone.contains(job.worker)) {
      job.outcome.complete(new Outcome.Vanished(Instant.now()));
    }
  }

  private void onLend(Lend lend) {
    loans
        .lend(
            lend.chain,
            hands.values().stream().filter(hand -> hand.isReady(charter.digest)).toList(),
            lend.errand,
            lend.reply)
        .ifPresentOrElse(
            errand ->
                hand(errand.worker())
                    .ifPresent(hand -> resend(hand, errand.key(), errand.parcel())),
            () -> lend.reply.complete(Optional.empty()));
  }

  private void onBeat() {
    now++;
    for (WorkerSession hand : List.copyOf(hands.values())) {
      if (now - hand.heardAt > ClusterNode.SILENT_BEATS) {
        hands.remove(hand.name());
        loans.recall(hand.name());
        charter.say.accept(
            "The worker %s is out of reach. Its runs wait for it until simulator.grace is over."
                .formatted(hand.name()));
      }
    }
    Set<Address> present =
        hands.values().stream()
            .map(hand -> hand.report.from().path().address())
            .collect(Collectors.toSet());
    cluster.state().getUnreachable().stream()
        .filter(
            member -> !present.contains(member.address()) && !member.equals(cluster.selfMember()))
        .forEach(member -> cluster.manager().tell(new Down(member.address())));
    for (RemoteRuns.Job job : roster.waiting()) {
      Duration away = ClusterNode.BEAT.multipliedBy(now - job.seenAt);
      if (!hands.containsKey(job.worker)
          && now > ClusterNode.SILENT_BEATS
          && (job.cancelled || away.compareTo(charter.grace) > 0)) {
        job.outcome.complete(
            job.cancelled
                ? new Outcome.Cancelled(Instant.now())
                : new Outcome.Vanished(Instant.now()));
      }
    }
    publish();
  }

  /** A worker that has missed a few beats gets no new run, which would only wait for it. */
  private void publish() {
    charter.slots.accept(
        hands.values().stream()
            .filter(
                hand ->
                    hand.isReady(charter.digest)
                        && now - hand.heardAt <= ClusterNode.SILENT_BEATS / 3)
            .collect(
                Collectors.toUnmodifiableMap(
                    WorkerSession::name, hand -> Math.max(0, hand.report.slots() - hand.strays))));
  }

  private Behavior<Object> onClose(Close close) {
    ClusterProtocol.Dismiss dismiss = new ClusterProtocol.Dismiss(close.reason, false);
    hands.values().forEach(hand -> hand.tell(dismiss));
    getContext()
        .scheduleOnce(
            ClusterNode.BEAT.multipliedBy(hands.isEmpty() ? 0 : 2),
            getContext().getSelf(),
            new Closed());
    return Behaviors.receive(Object.class)
        .onMessage(
            ClusterProtocol.Report.class,
            report -> {
              report.from().tell(dismiss);
              return Behaviors.same();
            })
        .onMessage(Closed.class, closed -> Behaviors.stopped())
        .onAnyMessage(other -> Behaviors.same())
        .build();
  }

  private Optional<WorkerSession> hand(String name) {
    return Optional.ofNullable(hands.get(name));
  }

  private Stream<Member> members() {
    return StreamSupport.stream(cluster.state().getMembers().spliterator(), false);
  }
}
