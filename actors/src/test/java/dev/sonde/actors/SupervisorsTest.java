package dev.sonde.actors;

import static dev.sonde.actors.TestCampaign.PATIENCE;
import static dev.sonde.actors.TestCampaign.next;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import akka.actor.testkit.typed.javadsl.TestProbe;
import dev.sonde.actors.CampaignSupervisor.Analysed;
import dev.sonde.config.data.RunTable;
import dev.sonde.engine.analysis.AnalysisStore;
import dev.sonde.engine.campaign.RecoveredState;
import dev.sonde.engine.design.ProposalBuffer;
import dev.sonde.engine.design.ProposedRun;
import dev.sonde.engine.ledger.Ledger;
import dev.sonde.engine.requests.Reply;
import dev.sonde.engine.requests.RequestQueue;
import dev.sonde.engine.requests.StudyClient;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.Seed;
import dev.sonde.simulators.Outcome;
import dev.sonde.store.Run;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Each supervisor by itself, with a probe in the place of its parent. */
@Timeout(120)
class SupervisorsTest {
  private final CountingGoal goal = new CountingGoal();
  private TestCampaign campaign;

  @BeforeEach
  void open(@TempDir Path dir) {
    campaign = new TestCampaign(dir, goal, WorkerPool.NONE);
  }

  @AfterEach
  void close() {
    campaign.close();
  }

  @Test
  void theDesignMeetsADemandOnceHoweverOftenItIsSent() {
    var design =
        campaign.kit.spawn(DesignSupervisor.create(campaign.context, campaign.parent.ref()));
    ProposalBuffer buffer =
        new ProposalBuffer(
            campaign.context.plan(), Ledger.of(campaign.context.plan(), campaign.journal));
    design.tell(new DesignSupervisor.Update(buffer.demand(Snapshot.EMPTY, 0, 3, 2)));
    design.tell(new DesignSupervisor.Update(buffer.demand(Snapshot.EMPTY, 0, 3, 2)));
    for (int i = 0; i < 3; i++) {
      buffer.add(
          campaign
              .parent
              .expectMessageClass(CampaignSupervisor.Proposed.class, PATIENCE)
              .proposal());
    }
    design.tell(new DesignSupervisor.Update(buffer.demand(Snapshot.EMPTY, 0, 5, 2)));
    for (int i = 0; i < 2; i++) {
      buffer.add(
          campaign
              .parent
              .expectMessageClass(CampaignSupervisor.Proposed.class, PATIENCE)
              .proposal());
    }

    campaign.kit.stop(design);
    campaign.parent.expectNoMessage(Duration.ZERO);
    assertThat(buffer.peek(5))
        .extracting(ProposedRun::criterion)
        .containsExactly("initial", "initial", "initial", "initial", "space-filling");
    assertThat(buffer.peek(5)).extracting(ProposedRun::inputs).doesNotHaveDuplicates();
  }

  @Test
  void theEmulatorsAreConditionedAtOnceAndRefittedAfterwards() {
    TestProbe<Snapshot> snapshots = campaign.kit.createTestProbe();
    var emulators =
        campaign.kit.spawn(
            EmulatorSupervisor.create(
                campaign.context,
                campaign.store(),
                Optional.empty(),
                TestCampaign.results(6),
                snapshots.ref()::tell,
                cause -> {}));
    next(snapshots, Snapshot.class, Snapshot::isFitted);

    emulators.tell(new EmulatorSupervisor.Learn(TestCampaign.results(7)));

    Snapshot conditioned = snapshots.receiveMessage(PATIENCE);
    assertThat(conditioned.emulators().get(0).data().size()).isEqualTo(7);
    assertThat(conditioned.fittedOn()).isEqualTo(6);
    assertThat(snapshots.receiveMessage(PATIENCE).fittedOn()).isEqualTo(7);
    assertThat(campaign.store().load().snapshot().orElseThrow().fittedOn()).isEqualTo(7);
  }

  @Test
  void aBrokenAnalysisIsReportedAndStartsAgainByAskingForTheResults() {
    goal.broken = true;
    var analysis =
        campaign.kit.spawn(
            AnalysisSupervisor.create(
                campaign.context,
                campaign.store(),
                AnalysisStore.Saved.NONE,
                campaign.parent.ref()));
    campaign.parent.expectMessageClass(CampaignSupervisor.AnalysisStarted.class, PATIENCE);
    analysis.tell(new AnalysisSupervisor.Learn(TestCampaign.results(6)));
    assertThat(next(campaign.parent, CampaignSupervisor.AnalysisFailed.class, any -> true).cause())
        .hasMessage("no chain today");

    goal.broken = false;
    next(campaign.parent, CampaignSupervisor.AnalysisStarted.class, any -> true);
    analysis.tell(new AnalysisSupervisor.Learn(TestCampaign.results(8)));

    Snapshot answered =
        next(campaign.parent, Analysed.class, message -> message.snapshot().answer().isPresent())
            .snapshot();
    assertThat(answered.answer()).contains(new CountingGoal.Seen(8, true, 8, false));
  }

  @Test
  void anInferenceWorkerCarriesItsChainOnAndStartsANewOneAfterAFailure() {
    TestProbe<Object> reports = campaign.kit.createTestProbe();
    var worker =
        campaign.kit.spawn(
            InferenceWorker.<Snapshot, Answer>create(
                campaign.context.threads(),
                data -> goal.start(data, Optional.empty(), new Seed(1)),
                data -> CompletableFuture.completedFuture(Optional.empty()),
                new InferenceWorker.Reports<>(
                    reports.ref()::tell, (data, cause) -> reports.ref().tell(cause))));
    goal.broken = true;
    worker.tell(new InferenceWorker.Follow<>(Snapshot.EMPTY));
    reports.expectMessageClass(ArithmeticException.class, PATIENCE);

    goal.broken = false;
    for (int runs = 1; runs <= 3; runs++) {
      worker.tell(
          new InferenceWorker.Follow<>(
              new Snapshot(TestCampaign.results(runs), List.of(), Optional.empty(), runs)));
      assertThat(reports.expectMessageClass(Answer.class, PATIENCE).fittedOn()).isEqualTo(runs);
    }
    assertThat(goal.starts).hasValue(1);
  }

  @Test
  void aRunnerReportsItsAttemptsOutcomeOrItsCancellationAndStops() throws InterruptedException {
    Map<String, Double> inputs = Map.of("a", 0.5, "b", 1.0);
    var finishing =
        campaign.kit.spawn(
            SimulatorRunner.create(
                campaign.context,
                Run.launched(1, "test", inputs, Instant.now(), "here"),
                false,
                campaign.parent.ref()));
    campaign.simulator.release(campaign.simulator.next());
    assertThat(
            campaign
                .parent
                .expectMessageClass(CampaignSupervisor.AttemptEnded.class, PATIENCE)
                .outcome())
        .isInstanceOf(Outcome.Succeeded.class);
    campaign.parent.expectTerminated(finishing, PATIENCE);

    campaign
        .kit
        .spawn(
            SimulatorRunner.create(
                campaign.context,
                Run.launched(2, "test", inputs, Instant.now(), "here"),
                false,
                campaign.parent.ref()))
        .tell(new SimulatorRunner.Cancel(false));
    assertThat(
            campaign
                .parent
                .expectMessageClass(CampaignSupervisor.AttemptEnded.class, PATIENCE)
                .outcome())
        .isInstanceOf(Outcome.Cancelled.class);
  }

  @Test
  void askAndTellReachTheRunningCampaignAndNothingRestartsForThem() throws InterruptedException {
    CampaignContext context = campaign.context;
    try (RequestQueue requests = new RequestQueue(context.folder(), campaign.journal)) {
      campaign.kit.spawn(
          CampaignSupervisor.create(
              context,
              RecoveredState.read(context.plan(), context.folder(), campaign.journal, notice -> {}),
              requests));
      campaign.simulator.next();
      campaign.simulator.next();
      StudyClient direct = new StudyClient(context.folder(), Optional.of(requests));
      StudyClient byInbox = new StudyClient(context.folder());

      for (int round = 0; round < 6; round++) {
        StudyClient client = round < 4 ? direct : byInbox;
        Reply.AskedRun run = client.ask(1, note -> {}).runs().get(0);
        RunTable.Row row =
            new RunTable.Row(
                "row",
                Optional.of(run.number()),
                Map.of(),
                Map.of("y", run.inputs().get("a")),
                Map.of(),
                "");
        assertThat(client.tell(List.of(row), note -> {}).taken()).isOne();
      }

      await()
          .atMost(PATIENCE)
          .until(
              () ->
                  campaign
                      .store()
                      .load()
                      .answer()
                      .filter(answer -> answer.fittedOn() == 6)
                      .isPresent());
      assertThat(goal.starts).hasValue(1);
      assertThat(campaign.simulator.launches()).as("no attempt is adopted again").isEqualTo(2);
    }
  }
}
