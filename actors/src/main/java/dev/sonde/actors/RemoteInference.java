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
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * Both ends of a chain that runs on a worker. Its state stays there; the runs go out, and
 * hyper-parameters or an answer come back. Fields are too large for that, so their chains stay at
 * home.
 */
public final class RemoteInference {
  private static final String FIT = "fit-";
  private static final String ANSWER = "answer";

  private record Question(RunResults results, SavedSnapshot fits, int fittedOn, byte[] earlier) {}

  /** A stint is the time for which a chain stays with one worker. */
  private record Resting<D, R>(String stint, IncrementalTask<D, R> chain) {}

  private final CampaignPlan plan;
  private final ComputeThreads threads;
  private final Map<Integer, Resting<TrainingSet, EmulatorFit>> fits = new ConcurrentHashMap<>();
  private final Map<String, Resting<Snapshot, Answer>> answers = new ConcurrentHashMap<>();
  private volatile Snapshot asked = Snapshot.EMPTY;

  public RemoteInference(CampaignPlan plan, ComputeThreads threads) {
    this.plan = plan;
    this.threads = threads;
  }

  static InferenceWorker.Loan<TrainingSet, EmulatorFit> ofFit(
      CampaignContext workplace, int track) {
    return data ->
        workplace
            .crew()
            .lend(FIT + track, () -> Cbor.write(data))
            .thenApplyAsync(
                reply ->
                    reply.map(
                        bytes ->
                            Cbor.read(bytes, SavedSnapshot.Output.class)
                                .fit(data, workplace.threads())),
                workplace.threads().chains());
  }

  static InferenceWorker.Loan<Snapshot, Answer> ofAnswer(
      CampaignContext workplace, GoalInference inquiry, Supplier<Optional<Answer>> earlier) {
    return snapshot ->
        !snapshot.fields().isEmpty()
            ? CompletableFuture.completedFuture(Optional.empty())
            : workplace
                .crew()
                .lend(
                    ANSWER,
                    () ->
                        Cbor.write(
                            new Question(
                                snapshot.results(),
                                SavedSnapshot.of("", snapshot),
                                snapshot.fittedOn(),
                                earlier.get().map(Cbor::write).orElse(new byte[0]))))
                .thenApplyAsync(
                    reply -> reply.map(bytes -> Cbor.read(bytes, inquiry.answerType())),
                    workplace.threads().chains());
  }

  /** Carries the chain to the errand's data, and settles it. */
  public CompletableFuture<byte[]> run(String chain, String stint, byte[] errand) {
    return CompletableFuture.supplyAsync(
        () ->
            chain.equals(ANSWER)
                ? answer(stint, Cbor.read(errand, Question.class))
                : fit(
                    Integer.parseInt(chain.substring(FIT.length())),
                    stint,
                    Cbor.read(errand, TrainingSet.class)),
        threads.chains());
  }

  private byte[] fit(int track, String stint, TrainingSet data) {
    return Cbor.write(
        SavedSnapshot.Output.of(
            settle(fits, track, stint, data, () -> Analysis.chain(plan, track, data))));
  }

  private byte[] answer(String stint, Question question) {
    if (asked.fittedOn() != question.fittedOn
        || asked.results().size() != question.results.size()
        || !answers.containsKey(stint)) {
      asked =
          new Snapshot(
              question.results,
              Analysis.restore(plan, question.results, Optional.of(question.fits), threads)
                  .snapshot()
                  .outputs(),
              Optional.empty(),
              question.fittedOn);
    }
    answers.keySet().retainAll(Set.of(stint));
    GoalInference inquiry = plan.goal().inquiry().orElseThrow();
    Snapshot snapshot = asked;
    return Cbor.write(
        settle(
            answers,
            stint,
            stint,
            snapshot,
            () ->
                inquiry.start(
                    snapshot,
                    Optional.of(question.earlier)
                        .filter(bytes -> bytes.length > 0)
                        .map(bytes -> Cbor.read(bytes, inquiry.answerType())),
                    plan.answerSeed())));
  }

  private <K, D, R> R settle(
      Map<K, Resting<D, R>> resting,
      K key,
      String stint,
      D data,
      Supplier<IncrementalTask<D, R>> start) {
    IncrementalTask<D, R> chain =
        Optional.ofNullable(resting.remove(key))
            .filter(last -> last.stint.equals(stint))
            .map(last -> last.chain.carriedTo(data))
            .orElseGet(start)
            .settle(threads);
    resting.put(key, new Resting<>(stint, chain));
    return chain.result(threads);
  }
}
