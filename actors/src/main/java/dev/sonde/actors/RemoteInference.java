package dev.sonde.actors;

import dev.sonde.engine.CampaignPlan;
import dev.sonde.engine.ComputeThreads;
import dev.sonde.engine.analysis.Analysis;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.IncrementalTask;
import dev.sonde.model.emulator.EmulatorFit;
import dev.sonde.model.emulator.RunResults;
import dev.sonde.model.emulator.TrainingSet;
import dev.sonde.model.goal.GoalInference;
import dev.sonde.store.SavedSnapshot;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Both ends of a chain that runs on a worker. The chain's state stays on the worker: the runs that
 * it lacks go out, and hyper-parameters or an answer come back. Fields are too large to send, so a
 * study's field fits, and any answer that needs them, run on the coordinator.
 */
public final class RemoteInference {
  private static final String FIT = "fit-";
  private static final String ANSWER = "answer";

  /** The reply of a worker that lacks the earlier runs. */
  private static final byte[] SEND_ALL = {0};

  private record TrainingRun(double[] point, double value) {}

  /**
   * The runs of one track's fit, after so many {@code earlier} ones. See {@link AnswerRequest} for
   * {@code analysis}.
   */
  private record FitRequest(String analysis, int earlier, List<TrainingRun> runs) {}

  /**
   * A snapshot, and the answer to go on from.
   *
   * @param analysis names one life of the coordinator's analysis, within which results are only
   *     added. A chain is carried on only within that
   */
  private record AnswerRequest(
      String analysis,
      int earlierResults,
      List<RunResults.Result> results,
      long revision,
      SavedSnapshot fits,
      int fittedOn,
      byte[] earlier) {}

  /**
   * {@code owner} names the analysis, and the assignment to this worker, that the chain belongs to.
   */
  private record Resting<D, R>(String owner, IncrementalTask<D, R> chain) {}

  private final CampaignPlan plan;
  private final ComputeThreads threads;
  private final Map<String, Resting<TrainingSet, EmulatorFit>> fits = new ConcurrentHashMap<>();
  private final Map<String, Resting<Snapshot, Answer>> answers = new ConcurrentHashMap<>();
  private final SentRows<TrainingRun> runs = new SentRows<>();
  private final SentRows<RunResults.Result> results = new SentRows<>();
  private volatile Snapshot asked = Snapshot.EMPTY;

  public RemoteInference(CampaignPlan plan, ComputeThreads threads) {
    this.plan = plan;
    this.threads = threads;
  }

  static InferenceWorker.Remote<TrainingSet, EmulatorFit> ofFit(
      CampaignContext campaign, int track) {
    String analysis = UUID.randomUUID().toString();
    AtomicInteger sent = new AtomicInteger();
    return data ->
        lend(
                campaign,
                FIT + track,
                sent,
                data.size(),
                earlier ->
                    new FitRequest(
                        analysis,
                        earlier,
                        IntStream.range(earlier, data.size())
                            .mapToObj(i -> new TrainingRun(data.points()[i], data.values()[i]))
                            .toList()))
            .thenApplyAsync(
                reply ->
                    reply.map(
                        bytes ->
                            Cbor.read(bytes, SavedSnapshot.Output.class)
                                .fit(data, campaign.threads())),
                campaign.threads().chains());
  }

  static InferenceWorker.Remote<Snapshot, Answer> ofAnswer(
      CampaignContext campaign, GoalInference inference, Supplier<Optional<Answer>> earlier) {
    String analysis = UUID.randomUUID().toString();
    AtomicInteger sent = new AtomicInteger();
    return snapshot -> {
      if (!snapshot.fields().isEmpty()) {
        return CompletableFuture.completedFuture(Optional.empty());
      }
      List<RunResults.Result> all = snapshot.results().all();
      return lend(
              campaign,
              ANSWER,
              sent,
              all.size(),
              from ->
                  new AnswerRequest(
                      analysis,
                      from,
                      all.subList(from, all.size()),
                      snapshot.results().revision(),
                      SavedSnapshot.of("", snapshot),
                      snapshot.fittedOn(),
                      earlier.get().map(Cbor::write).orElse(new byte[0])))
          .thenApplyAsync(
              reply -> reply.map(bytes -> Cbor.read(bytes, inference.answerType())),
              campaign.threads().chains());
    };
  }

  /**
   * Sends a request that leaves out the rows that were {@code sent} before; and again with them
   * all, if the worker lacks those.
   */
  private static CompletableFuture<Optional<byte[]>> lend(
      CampaignContext campaign,
      String chain,
      AtomicInteger sent,
      int rows,
      IntFunction<Object> request) {
    int earlier = Math.min(rows, sent.getAndSet(0));
    return campaign
        .workers()
        .lend(chain, () -> Cbor.write(request.apply(earlier)))
        .thenComposeAsync(
            reply -> {
              if (reply.filter(bytes -> Arrays.equals(bytes, SEND_ALL)).isPresent()) {
                return lend(campaign, chain, sent, rows, request);
              }
              sent.set(reply.isPresent() ? rows : 0);
              return CompletableFuture.completedFuture(reply);
            },
            campaign.threads().chains());
  }

  /**
   * On a worker: carries the chain to the request's data, and settles it.
   *
   * @param assignment names the time for which the chain stays with this worker
   */
  public CompletableFuture<byte[]> run(String chain, String assignment, byte[] request) {
    return CompletableFuture.supplyAsync(
        () ->
            chain.equals(ANSWER)
                ? answer(assignment, Cbor.read(request, AnswerRequest.class))
                : fit(chain, assignment, Cbor.read(request, FitRequest.class)),
        threads.chains());
  }

  private byte[] fit(String chain, String assignment, FitRequest request) {
    int track = Integer.parseInt(chain.substring(FIT.length()));
    String owner = assignment + request.analysis;
    return runs.extend(chain, owner, request.earlier, request.runs)
        .map(
            all ->
                new TrainingSet(
                    all.stream().map(TrainingRun::point).toArray(double[][]::new),
                    all.stream().mapToDouble(TrainingRun::value).toArray()))
        .map(
            data ->
                Cbor.write(
                    SavedSnapshot.Output.of(
                        settle(fits, chain, owner, data, () -> Analysis.chain(plan, track, data)))))
        .orElse(SEND_ALL);
  }

  private byte[] answer(String assignment, AnswerRequest request) {
    String owner = assignment + request.analysis;
    return results
        .extend(ANSWER, owner, request.earlierResults, request.results)
        .map(all -> answer(owner, new RunResults(all, request.revision), request))
        .orElse(SEND_ALL);
  }

  private byte[] answer(String owner, RunResults known, AnswerRequest request) {
    boolean sameOwner =
        Optional.ofNullable(answers.get(ANSWER))
            .filter(last -> last.owner.equals(owner))
            .isPresent();
    // A chain does another round, rather than start over, only if it is given the same snapshot
    // again.
    if (!sameOwner
        || asked.results().revision() != request.revision
        || asked.fittedOn() != request.fittedOn) {
      Snapshot restored =
          Analysis.restore(plan, known, Optional.of(request.fits), threads).snapshot();
      asked = new Snapshot(known, restored.outputs(), restored.survival(), request.fittedOn);
    }
    GoalInference inference = plan.goal().inference().orElseThrow();
    Snapshot snapshot = asked;
    Optional<Answer> earlier =
        Optional.of(request.earlier)
            .filter(bytes -> bytes.length > 0)
            .map(bytes -> Cbor.read(bytes, inference.answerType()));
    return Cbor.write(
        settle(
            answers,
            ANSWER,
            owner,
            snapshot,
            () -> inference.start(snapshot, earlier, plan.answerSeed())));
  }

  private <D, R> R settle(
      Map<String, Resting<D, R>> resting,
      String name,
      String owner,
      D data,
      Supplier<IncrementalTask<D, R>> start) {
    IncrementalTask<D, R> chain =
        Optional.ofNullable(resting.remove(name))
            .filter(last -> last.owner.equals(owner))
            .map(last -> last.chain.carriedTo(data))
            .orElseGet(start)
            .settle(threads);
    resting.put(name, new Resting<>(owner, chain));
    return chain.result(threads);
  }
}
