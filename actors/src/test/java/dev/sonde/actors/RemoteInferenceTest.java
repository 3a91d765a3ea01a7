package dev.sonde.actors;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sonde.engine.ComputeThreads;
import dev.sonde.engine.analysis.Analysis;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Parallel;
import dev.sonde.model.emulator.RunResults;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The coordinator's end of a chain, joined straight to a worker's. */
class RemoteInferenceTest {
  private final CountingGoal goal = new CountingGoal();
  private final ComputeThreads workerThreads = new ComputeThreads();
  private final RemoteInference worker =
      new RemoteInference(TestCampaign.plan(goal), workerThreads);
  private final List<Integer> sizes = new CopyOnWriteArrayList<>();
  private volatile String assignment = "first";
  private TestCampaign campaign;

  @BeforeEach
  void open(@TempDir Path dir) {
    campaign =
        new TestCampaign(
            dir,
            goal,
            new WorkerPool() {
              @Override
              public CompletableFuture<Optional<byte[]>> lend(
                  String chain, Supplier<byte[]> request) {
                byte[] bytes = request.get();
                sizes.add(bytes.length);
                return worker.run(chain, assignment, bytes).thenApply(Optional::of);
              }
            });
  }

  @AfterEach
  void close() {
    campaign.close();
    workerThreads.close();
  }

  @Test
  @Tag("slow")
  void aChainOnAWorkerKnowsWhereRunsFail() {
    assertThat(answerChain().settle(fitted(TestCampaign.results(8, 3))).join())
        .contains(new CountingGoal.Seen(8, true, 7, true));
  }

  @Test
  void aWorkerSeesAResultThatHasChangedAlthoughTheCountHasNot() {
    answerChain().settle(fitted(TestCampaign.results(8, 3))).join();

    assertThat(answerChain().settle(fitted(TestCampaign.results(8))).join())
        .contains(new CountingGoal.Seen(8, true, 8, false));
  }

  @Test
  void aWorkerCarriesItsChainOnWhileResultsAreOnlyAdded() {
    var chain = answerChain();
    chain.settle(fitted(TestCampaign.results(6))).join();

    assertThat(chain.settle(fitted(TestCampaign.results(8))).join().orElseThrow().fittedOn())
        .isEqualTo(8);
    assertThat(goal.starts).hasValue(1);
  }

  @Test
  void aWorkerIsSentOnlyTheRunsThatItLacks() {
    var chain = RemoteInference.ofFit(campaign.context, 0);
    chain.settle(TestCampaign.results(60).output(0).orElseThrow()).join();
    assertThat(
            chain
                .settle(TestCampaign.results(61).output(0).orElseThrow())
                .join()
                .orElseThrow()
                .fittedOn())
        .isEqualTo(61);
    assertThat(sizes).hasSize(2);
    assertThat(sizes.get(1)).isLessThan(sizes.get(0) / 10);

    assignment = "second";
    assertThat(
            chain
                .settle(TestCampaign.results(62).output(0).orElseThrow())
                .join()
                .orElseThrow()
                .fittedOn())
        .isEqualTo(62);
    assertThat(sizes).hasSize(4);
  }

  /** As each new analysis makes it. */
  private InferenceWorker.Remote<Snapshot, Answer> answerChain() {
    return RemoteInference.ofAnswer(campaign.context, goal, Optional::empty);
  }

  private Snapshot fitted(RunResults results) {
    return Analysis.restore(campaign.context.plan(), results, Optional.empty(), Parallel.SERIAL)
        .refitted(Parallel.SERIAL)
        .snapshot();
  }
}
