package dev.sonde.actors.cluster.worker;

import akka.actor.typed.ActorRef;
import dev.sonde.actors.Cbor;
import dev.sonde.actors.cluster.protocol.ChunkedTransfer;
import dev.sonde.actors.cluster.protocol.ClusterProtocol;
import dev.sonde.actors.cluster.protocol.RemoteAttempt;
import dev.sonde.actors.cluster.worker.InstalledStudies.Installed;
import dev.sonde.engine.ComputeThreads;
import dev.sonde.model.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A worker's jobs, which go on whether or not it has a coordinator. A run stays on the disk until
 * the coordinator says to forget it. Any thread may call it, and no call blocks unless it says so.
 */
final class JobExecutor implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(JobExecutor.class);

  /** A key of the protocol is unique only within its study. */
  private record JobId(String study, String key) {}

  private final WorkerFolder folder;
  private final String name;
  private final int slots;
  private final Consumer<String> notices;
  private final ComputeThreads threads = new ComputeThreads();
  private final InstalledStudies studies;
  private final WorkerHealth health;
  private final JobLauncher launcher;
  private final Map<JobId, WorkerJob> jobs = new ConcurrentHashMap<>();

  /** The bundle that the coordinator sent last. Only the jobs of its study are reported. */
  private volatile Optional<Installed> current = Optional.empty();

  private volatile Consumer<String> listener = key -> {};
  private volatile boolean leaving;

  /** Adopts the runs that an earlier process left in the folder. */
  JobExecutor(WorkerFolder folder, int slots, Worker.Reader reader, Consumer<String> notices)
      throws IOException {
    this.folder = folder;
    this.slots = slots;
    this.notices = notices;
    name = folder.name();
    studies = new InstalledStudies(folder, reader, threads);
    health = new WorkerHealth(folder.path(), notices, this::requestReport);
    launcher = new JobLauncher(folder, threads, health, notices);
    folder
        .orders()
        .forEach((study, orders) -> orders.forEach((id, order) -> adopt(study, id, order)));
  }

  String name() {
    return name;
  }

  /**
   * The listener hears the key of each reply that is ready, and {@link ClusterProtocol#STUDY} when
   * a report is due.
   */
  void onChange(Consumer<String> listener) {
    this.listener = listener;
  }

  ClusterProtocol.Report report(ActorRef<ClusterProtocol> from, String version) {
    Optional<Installed> study = current;
    List<String> running = new ArrayList<>();
    List<String> finished = new ArrayList<>();
    jobs.forEach(
        (id, job) -> {
          if (study.isPresent() && study.get().id().equals(id.study)) {
            (job.reply().isDone() ? finished : running).add(id.key);
          }
        });
    return new ClusterProtocol.Report(
        name,
        from,
        version,
        System.currentTimeMillis(),
        slots,
        Runtime.getRuntime().availableProcessors(),
        study.map(Installed::digest).orElse(""),
        health
            .obstacle()
            .or(() -> study.flatMap(installed -> installed.setup().trouble()))
            .orElse(""),
        leaving,
        running,
        finished);
  }

  /** Takes a bundle, a run's order or a chain request. A job that is known already is ignored. */
  void accept(String key, byte[] payload) {
    if (key.equals(ClusterProtocol.STUDY)) {
      threads.journal().execute(() -> install(payload));
      return;
    }
    current
        .filter(study -> !jobs.containsKey(new JobId(study.id(), key)))
        .ifPresent(study -> register(study, key, start(study, key, payload)));
  }

  /** Empty unless the job has ended. */
  Optional<ChunkedTransfer.Payload> reply(String key) {
    return job(key)
        .map(WorkerJob::reply)
        .filter(CompletableFuture::isDone)
        .map(CompletableFuture::join);
  }

  /** Ends a run. One whose order has not arrived is recorded as cancelled, so it never starts. */
  void cancel(String key) {
    if (job(key).isEmpty()) {
      current.ifPresent(
          study -> register(study, key, WorkerJob.withoutSimulation(new CompletableFuture<>())));
    }
    job(key)
        .ifPresent(
            job -> {
              var unused = job.cancel(threads.launches());
            });
  }

  /** Ends a job if it still runs, and removes it. */
  void forget(String key) {
    current.ifPresent(
        study -> {
          var unused = remove(new JobId(study.id(), key));
        });
  }

  /**
   * Forgets every job of the current study, which is over. Blocks until its simulations have ended.
   */
  void forgetAll() {
    current.ifPresent(
        study ->
            jobs.keySet().stream()
                .filter(id -> id.study.equals(study.id()))
                .map(this::remove)
                .toList()
                .forEach(CompletableFuture::join));
  }

  /** Tells the coordinator to send no more jobs. */
  void leave() {
    leaving = true;
    requestReport();
  }

  long activeRuns() {
    return countRuns(false);
  }

  /** The runs that have ended, but that the coordinator has not yet said to forget. */
  long finishedRuns() {
    return countRuns(true);
  }

  private long countRuns(boolean ended) {
    return jobs.entrySet().stream()
        .filter(
            job ->
                RemoteAttempt.parse(job.getKey().key).isPresent()
                    && job.getValue().reply().isDone() == ended)
        .count();
  }

  private void adopt(String studyId, RemoteAttempt id, WorkerFolder.Order order) {
    try {
      Installed study = studies.open(studyId, order.bundle());
      register(study, id.key(), launcher.startRun(study, id, order));
    } catch (UncheckedIOException | BadInputException e) {
      LOG.warn("Run {} cannot be taken up until the coordinator sends it again", id.run(), e);
    }
  }

  private void install(byte[] payload) {
    try {
      Installed study = studies.install(payload);
      if (!current.equals(Optional.of(study))) {
        study
            .setup()
            .trouble()
            .ifPresent(obstacle -> notices.accept("Warning: it takes no runs: " + obstacle));
      }
      current = Optional.of(study);
      requestReport();
    } catch (IOException | RuntimeException e) {
      health.recordFault("the study cannot be set up in " + folder.path(), e);
    }
  }

  private WorkerJob start(Installed study, String key, byte[] payload) {
    Optional<RemoteAttempt> id = RemoteAttempt.parse(key);
    if (id.isEmpty()) {
      return launcher.startChain(study, key, payload);
    }
    Map<String, Double> inputs = Cbor.read(payload, RemoteAttempt.Order.class).inputs();
    return launcher.startRun(study, id.get(), new WorkerFolder.Order(study.digest(), inputs));
  }

  private void register(Installed study, String key, WorkerJob job) {
    jobs.put(new JobId(study.id(), key), job);
    var unused =
        job.reply()
            .thenRun(
                () -> {
                  if (current.map(Installed::id).equals(Optional.of(study.id()))) {
                    listener.accept(key);
                  }
                });
  }

  private CompletableFuture<?> remove(JobId id) {
    WorkerJob job = jobs.remove(id);
    return job == null
        ? CompletableFuture.completedFuture(id)
        : job.cancel(threads.launches())
            .handle(
                (ended, failure) -> {
                  RemoteAttempt.parse(id.key).ifPresent(attempt -> removeOrder(id.study, attempt));
                  return id;
                });
  }

  private void removeOrder(String study, RemoteAttempt attempt) {
    try {
      folder.remove(study, attempt);
    } catch (IOException e) {
      LOG.warn("The order of {} stays", attempt.key(), e);
    }
  }

  private Optional<WorkerJob> job(String key) {
    return current.map(study -> jobs.get(new JobId(study.id(), key)));
  }

  private void requestReport() {
    listener.accept(ClusterProtocol.STUDY);
  }

  /** Stops watching. Simulations go on, for a later process to adopt. */
  @Override
  public void close() {
    studies.close();
    threads.close();
  }
}
