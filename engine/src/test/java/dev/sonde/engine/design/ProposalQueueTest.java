package dev.sonde.engine.design;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sonde.engine.CampaignPlan;
import dev.sonde.engine.TestStudy;
import dev.sonde.engine.ledger.Ledger;
import dev.sonde.engine.recording.RunRecorder;
import dev.sonde.engine.study.OfflineRefit;
import dev.sonde.goals.emulate.EmulationGoal;
import dev.sonde.goals.stage.Stage;
import dev.sonde.model.acquisition.AcquisitionContext;
import dev.sonde.model.acquisition.Criterion;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.store.Run;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProposalQueueTest implements ProposalQueue.Effects {
  @TempDir Path scratch;
  private final Deque<Runnable> computations = new ArrayDeque<>();
  private final Deque<Runnable> timers = new ArrayDeque<>();
  private final List<ProposedRun> issued = new ArrayList<>();
  private final List<String> notices = new ArrayList<>();
  private final List<AcquisitionContext> seen = new ArrayList<>();
  private CampaignPlan plan;
  private Ledger ledger;
  private Snapshot fitted;

  /** Eight runs that took some seconds, so a slot may wait for a fit. */
  @BeforeEach
  void fit() throws IOException {
    try (TestStudy study = new TestStudy(scratch)) {
      for (int run = 11; run <= 18; run++) {
        study.journal.save(TestStudy.made(run, TestStudy.inputs(run), true));
      }
      RunRecorder recorder = study.recorder();
      fitted = OfflineRefit.of(study.plan, recorder.results(), recorder.store(), true);
      ledger = Ledger.of(study.plan, study.journal);
      ledger.points().analysed(fitted.results());
      plan = study.plan;
    }
  }

  @Test
  void eachProposalAllowsForTheRunsInFlightAndTheProposalsBeforeIt() {
    ledger.enter(Run.asked(19, "imse", TestStudy.inputs(19), Instant.now()));

    List<ProposedRun> proposals = BlockingProposals.next(withCriterion(false), ledger, fitted, 3);

    assertThat(proposals)
        .extracting(ProposedRun::criterion)
        .containsExactly("test", "test", "test");
    assertThat(seen).extracting(context -> context.inFlight().length).containsExactly(1, 2, 3);
    assertThat(seen.get(2).inFlight()[1])
        .containsExactly(plan.space().toUnit(proposals.get(0).inputs()));
  }

  @Test
  void aCriterionThatThrowsIsNamedInEachProposalAndOnceInANotice() {
    new ProposalQueue(withCriterion(true), this)
        .update(new ProposalBuffer(plan, ledger).demand(fitted, 8, 2, 0));
    computeAll();

    assertThat(issued)
        .hasSize(2)
        .allSatisfy(
            run -> {
              assertThat(run.criterion()).isEqualTo("space-filling");
              assertThat(run.warning().orElseThrow()).contains("singular");
            });
    assertThat(notices).singleElement().asString().contains("singular");
  }

  @Test
  void aSlotWaitsForTheLatestFitOnlyUntilItsPatienceIsOver() {
    new ProposalQueue(withCriterion(false), this)
        .update(new ProposalBuffer(plan, ledger).demand(fitted, 9, 1, 2));
    computeAll();
    assertThat(issued).isEmpty();

    timers.removeFirst().run();
    assertThat(issued).hasSize(1);
  }

  @Test
  void onlyBriefRunsWaitForAFitThatIsFarBehind() {
    new ProposalQueue(withCriterion(false), this)
        .update(demand(16, 1, new Pace(2, Duration.ofMillis(10))));
    computeAll();
    assertThat(issued).isEmpty();

    new ProposalQueue(withCriterion(false), this)
        .update(demand(16, 1, new Pace(2, Duration.ofSeconds(1))));
    computeAll();
    assertThat(issued).hasSize(1);
  }

  @Test
  void manySlotsAreAllServedByTheCriterionFromOneComputation() {
    new ProposalQueue(plan, this).update(demand(8, 100, new Pace(256, Duration.ofSeconds(4))));
    computations.removeFirst().run();

    assertThat(issued)
        .hasSize(100)
        .doesNotHaveDuplicates()
        .allMatch(run -> run.criterion().equals("imse"));
  }

  @Test
  void proposalsStandReadyForAsManySlotsAsWillSoonFreeUp() {
    ProposalQueue queue = new ProposalQueue(plan, this);
    Pace pace = new Pace(256, Duration.ofSeconds(4));
    queue.update(demand(8, 0, pace));
    computeAll();

    queue.update(demand(8, 60, pace));

    assertThat(issued).hasSize(60);
  }

  private Demand demand(int results, int wanted, Pace pace) {
    Demand usual = new ProposalBuffer(plan, ledger).demand(fitted, results, wanted, pace.slots());
    return new Demand(
        usual.context(), usual.initial(), results, usual.nextRun(), wanted, 1_000, 0, pace);
  }

  private CampaignPlan withCriterion(boolean broken) {
    Criterion criterion =
        new Criterion() {
          @Override
          public String name() {
            return "test";
          }

          @Override
          public double[] propose(AcquisitionContext context, UniformRandomProvider rng) {
            if (broken) {
              throw new ArithmeticException("singular");
            }
            seen.add(context);
            return rng.doubles(2).toArray();
          }
        };
    return plan.with(Stage.of(new EmulationGoal(plan.space(), criterion, Optional.empty())), 20);
  }

  private void computeAll() {
    while (!computations.isEmpty()) {
      computations.removeFirst().run();
    }
  }

  @Override
  public void issue(ProposedRun proposal) {
    issued.add(proposal);
  }

  @Override
  public <T> void compute(Supplier<T> work, Consumer<T> then) {
    computations.add(() -> then.accept(work.get()));
  }

  @Override
  public void startTimer(Duration delay, Runnable then) {
    timers.add(then);
  }

  @Override
  public void notice(String text) {
    notices.add(text);
  }
}
