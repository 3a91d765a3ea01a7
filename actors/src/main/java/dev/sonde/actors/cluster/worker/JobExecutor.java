package dev.sonde.actors.cluster.worker;

import akka.actor.typed.ActorRef;
import dev.sonde.actors.Cbor;
import dev.sonde.actors.RemoteInference;
import dev.sonde.actors.cluster.protocol.ChunkedTransfer;
import dev.sonde.actors.cluster.protocol.ClusterProtocol;
import dev.sonde.actors.cluster.protocol.RemoteAttempt;
import dev.sonde.actors.cluster.protocol.StudyBundle;
import dev.sonde.engine.ComputeThreads;
import dev.sonde.model.BadInputException;
import dev.sonde.simulators.Attempt;
import dev.sonde.simulators.Outcome;
import dev.sonde.simulators.Simulator;
import dev.sonde.store.StudyFolder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A worker's jobs, which go on whether or not it has a coordinator. A run stays on the disk until
 * the coordinator says to forget it. Any thread may call it, and no call blocks.
 */
final class JobExecutor implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(JobExecutor.class);

  /** After a fault of its own, it takes no runs for this long. */
  private static final Duration REST = Duration.ofMinutes(1);

  /** One bundle, ready for use. */
  private record Bench(String study, String digest, Worker.Setup setup, RemoteInference errands) {}

  private record Key(String study, String key) {}

  /**
   * {@code taken} completes once a run is on the disk and with the simulator, which a cancel must
   * not overtake.
   */
  private record Job(
      CompletableFuture<?> taken,
      Supplier<Outcome> cancel,
      CompletableFuture<ChunkedTransfer.Parcel> reply) {
    /** One that has no simulation to end. */
    Job(CompletableFuture<ChunkedTransfer.Parcel> reply) {
      this(
          CompletableFuture.completedFuture(true),
          () -> new Outcome.Cancelled(Instant.now()),
          reply);
    }
  }

  private final WorkerFolder folder;
  private final String name;
  private final int slots;
  private final Worker.Reader reader;
  private final Consumer<String> say;
  private final ComputeThreads threads = new ComputeThreads();
  private final Map<String, Bench> benches = new ConcurrentHashMap<>();
  private final Map<Key, Job> jobs = new ConcurrentHashMap<>();
  private volatile Optional<Bench> current = Optional.empty();
  private volatile Consumer<String> listener = key -> {};
  private volatile String fault = "";
  private volatile Instant faultAt = Instant.MIN;
  private volatile boolean leaving;

  /** Takes up the runs that an earlier process left. */
  JobExecutor(WorkerFolder folder, int slots, Worker.Reader reader, Consumer<String> say)
      throws IOException {
    this.folder = folder;
    this.slots = slots;
    this.reader = reader;
    this.say = say;
    name = folder.name();
    folder
        .orders()
        .forEach(
            (study, orders) ->
                orders.forEach(
                    (ticket, order) -> {
                      try {
                        start(bench(study, order.bundle()), ticket, order);
                      } catch (UncheckedIOException | BadInputException e) {
                        LOG.warn(
                            "Run {} cannot be taken up until the coordinator sends it again",
                            ticket.run(),
                            e);
                      }
                    }));
  }

  String name() {
    return name;
  }

  /**
   * The listener hears the key of each reply, and {@link ClusterProtocol#STUDY} when a report is
   * due.
   */
  void onChange(Consumer<String> heard) {
    listener = heard;
  }

  ClusterProtocol.Report report(ActorRef<ClusterProtocol> from, String version) {
    Optional<Bench> bench = current;
    Map<Boolean, List<String>> byEnded =
        jobs.entrySet().stream()
            .filter(job -> bench.filter(own -> own.study.equals(job.getKey().study)).isPresent())
            .collect(
                Collectors.partitioningBy(
                    job -> job.getValue().reply.isDone(),
                    Collectors.mapping(job -> job.getKey().key, Collectors.toList())));
    String trouble =
        Instant.now().isBefore(faultAt.plus(REST))
            ? fault
            : StudyFolder.isFull(folder.path())
                ? "its disk is full."
                : bench.flatMap(own -> own.setup.trouble()).orElse("");
    return new ClusterProtocol.Report(
        name,
        from,
        version,
        System.currentTimeMillis(),
        slots,
        Runtime.getRuntime().availableProcessors(),
        bench.map(Bench::digest).orElse(""),
        trouble,
        leaving,
        byEnded.getOrDefault(false, List.of()),
        byEnded.getOrDefault(true, List.of()));
  }

  /** A bundle, a run or an errand. One that it has already is passed over. */
  void take(String key, byte[] parcel) {
    if (key.equals(ClusterProtocol.STUDY)) {
      threads.journal().execute(() -> install(parcel));
      return;
    }
    current
        .filter(bench -> !jobs.containsKey(new Key(bench.study, key)))
        .ifPresent(
            bench ->
                RemoteAttempt.parse(key)
                    .ifPresentOrElse(
                        ticket ->
                            start(
                                bench,
                                ticket,
                                new WorkerFolder.Order(
                                    bench.digest,
                                    Cbor.read(parcel, RemoteAttempt.Order.class).inputs())),
                        () -> runErrand(bench, key, parcel)));
  }

  Optional<ChunkedTransfer.Parcel> reply(String key) {
    return job(key).map(Job::reply).filter(CompletableFuture::isDone).map(CompletableFuture::join);
  }

  void cancel(String key) {
    if (job(key).isEmpty()) {
      current.ifPresent(bench -> enter(bench, key, new Job(new CompletableFuture<>())));
    }
    job(key)
        .ifPresent(
            job -> {
              var unused = end(job);
            });
  }

  void forget(String key) {
    current.ifPresent(
        bench -> {
          var unused = forget(new Key(bench.study, key));
        });
  }

  /** When the study is over. Blocks until its simulations have ended. */
  void forgetAll() {
    current.ifPresent(
        bench ->
            jobs.keySet().stream()
                .filter(key -> key.study.equals(bench.study))
                .map(this::forget)
                .toList()
                .forEach(CompletableFuture::join));
  }

  void leave() {
    leaving = true;
    listener.accept(ClusterProtocol.STUDY);
  }

  /** The runs that have ended and are not handed in, or else those that have not ended. */
  long runs(boolean ended) {
    return jobs.entrySet().stream()
        .filter(
            job ->
                RemoteAttempt.parse(job.getKey().key).isPresent()
                    && job.getValue().reply.isDone() == ended)
        .count();
  }

  private void install(byte[] parcel) {
    String digest = StudyBundle.digest(parcel);
    try {
      StudyBundle bundle = Cbor.read(parcel, StudyBundle.class);
      folder.unpack(bundle, digest);
      Bench bench = bench(bundle.id(), digest);
      if (!current.equals(Optional.of(bench))) {
        bench
            .setup
            .trouble()
            .ifPresent(trouble -> say.accept("Warning: it takes no runs: " + trouble));
      }
      current = Optional.of(bench);
      listener.accept(ClusterProtocol.STUDY);
    } catch (IOException | RuntimeException e) {
      trouble("the study cannot be set up in " + folder.path(), e);
    }
  }

  private Bench bench(String study, String digest) {
    return benches.computeIfAbsent(
        digest,
        unknown -> {
          try {
            Worker.Setup setup =
                reader.read(folder.bundle(study, digest).study(), folder.root(study, digest));
            return new Bench(study, digest, setup, new RemoteInference(setup.plan(), threads));
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  private void start(Bench bench, RemoteAttempt ticket, WorkerFolder.Order order) {
    Attempt attempt = folder.attempt(bench.study, ticket, order);
    Simulator simulator = bench.setup.simulator();
    CompletableFuture<List<CompletableFuture<Outcome>>> taken =
        CompletableFuture.supplyAsync(
            () -> {
              try {
                folder.save(bench.study, ticket, order);
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
              return List.of(simulator.run(attempt));
            },
            threads.launches());
    Job job = new Job(taken, () -> simulator.cancel(attempt), new CompletableFuture<>());
    enter(bench, ticket.key(), job);
    var unused =
        taken
            .thenCompose(launched -> launched.get(0))
            .handle(
                (outcome, failure) -> {
                  if (failure != null) {
                    trouble(
                        "run %d could not be made".formatted(ticket.run()),
                        ComputeThreads.cause(failure));
                  }
                  boolean blameless =
                      failure != null
                          || (outcome instanceof Outcome.Failed
                              && StudyFolder.isFull(folder.path()));
                  say.accept(
                      "Run %d %s."
                          .formatted(
                              ticket.run(),
                              outcome instanceof Outcome.Succeeded
                                  ? "succeeded"
                                  : outcome instanceof Outcome.Failed failed
                                      ? "failed: " + failed.reason()
                                      : "ended with no result"));
                  return job.reply.complete(
                      ChunkedTransfer.Parcel.of(
                          RemoteAttempt.Reply.of(
                              blameless ? new Outcome.Vanished(Instant.now()) : outcome)));
                });
  }

  private void runErrand(Bench bench, String key, byte[] parcel) {
    String[] parts = key.split("#", -1);
    enter(
        bench,
        key,
        new Job(
            bench
                .errands
                .run(parts[0], parts[1], parcel)
                .handle(
                    (reply, failure) -> {
                      if (failure == null) {
                        LOG.info("The chain {} has settled", parts[0]);
                      } else {
                        LOG.warn("The chain {} failed", parts[0], failure);
                      }
                      return ChunkedTransfer.Parcel.of(failure == null ? reply : new byte[0]);
                    })));
  }

  private void enter(Bench bench, String key, Job job) {
    jobs.put(new Key(bench.study, key), job);
    var unused =
        job.reply.thenRun(
            () ->
                current
                    .filter(own -> own.study.equals(bench.study))
                    .ifPresent(own -> listener.accept(key)));
  }

  private CompletableFuture<?> end(Job job) {
    return job.taken.handleAsync(
        (taken, failure) ->
            job.reply.isDone()
                || job.reply.complete(
                    ChunkedTransfer.Parcel.of(RemoteAttempt.Reply.of(job.cancel.get()))),
        threads.launches());
  }

  private CompletableFuture<?> forget(Key key) {
    Job job = jobs.remove(key);
    return job == null
        ? CompletableFuture.completedFuture(key)
        : end(job)
            .handle(
                (ended, failure) -> {
                  try {
                    for (RemoteAttempt ticket : RemoteAttempt.parse(key.key).stream().toList()) {
                      folder.remove(key.study, ticket);
                    }
                  } catch (IOException e) {
                    LOG.warn("The order of {} stays", key.key, e);
                  }
                  return key;
                });
  }

  private Optional<Job> job(String key) {
    return current.map(bench -> jobs.get(new Key(bench.study, key)));
  }

  private void trouble(String what, Throwable cause) {
    LOG.warn(what, cause);
    String sentence = "%s (%s).".formatted(what, cause.getMessage());
    if (!sentence.equals(fault)) {
      say.accept("Warning: " + sentence);
    }
    fault = sentence;
    faultAt = Instant.now();
    listener.accept(ClusterProtocol.STUDY);
  }

  /** Simulations go on. */
  @Override
  public void close() {
    benches.values().forEach(bench -> bench.setup.simulator().close());
    threads.close();
  }
}
