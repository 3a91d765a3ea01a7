package dev.sonde.actors;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sonde.engine.CampaignEvent;
import dev.sonde.engine.CampaignEvent.Ended;
import dev.sonde.engine.CampaignEvent.Verdict;
import dev.sonde.engine.CampaignPlan;
import dev.sonde.goals.emulate.EmulationGoal;
import dev.sonde.goals.match.HistoryMatchGoal;
import dev.sonde.goals.match.criteria.NroyCriterion;
import dev.sonde.goals.match.problem.MatchProblem;
import dev.sonde.goals.match.problem.MatchTarget;
import dev.sonde.goals.stage.Stage;
import dev.sonde.model.acquisition.AcquisitionContext;
import dev.sonde.model.acquisition.Criterion;
import dev.sonde.model.acquisition.Imse;
import dev.sonde.model.analysis.Answer;
import dev.sonde.model.analysis.Snapshot;
import dev.sonde.model.compute.IncrementalTask;
import dev.sonde.model.compute.Seed;
import dev.sonde.model.fitting.EmulatorSettings;
import dev.sonde.model.goal.Budget;
import dev.sonde.model.goal.Goal;
import dev.sonde.model.goal.GoalInference;
import dev.sonde.model.gp.kernel.KernelFamily;
import dev.sonde.simulators.Attempt;
import dev.sonde.simulators.Outcome;
import dev.sonde.store.ControlFiles;
import dev.sonde.store.Journal;
import dev.sonde.store.JournalLease;
import dev.sonde.store.Run;
import dev.sonde.store.Run.Status;
import dev.sonde.store.SavedSnapshot;
import dev.sonde.store.StudyFolder;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class CampaignTest {

  @TempDir Path dir;
  private final List<CampaignEvent> events = new CopyOnWriteArrayList<>();
  private ManualSimulator simulator = new ManualSimulator();
  private Criterion criterion = new Imse();
  private Optional<Goal> goal = Optional.empty();
  private EmulatorSettings emulator = TestCampaign.QUICK;
  private int slots = 3;
  private int retries = 0;
  private Optional<Integer> batch = Optional.empty();
  private Optional<Double> target = Optional.empty();
  private Optional<Duration> time = Optional.empty();

  @Test
  void aNewRunStartsWhileAnOlderOneIsStillOut() throws Exception {
    FutureTask<Ended> campaign = start(12);
    Attempt slow = simulator.next();
    Attempt slower = simulator.next();
    // The third slot goes through the rest of the initial design and all of the criterion's runs.
    for (int i = 0; i < 10; i++) {
      Attempt attempt = simulator.next();
      assertThat(runs())
          .filteredOn(run -> run.status() == Status.RUNNING)
          .extracting(Run::number)
          .containsExactlyInAnyOrder(slow.run(), slower.run(), attempt.run());
      simulator.release(attempt);
    }
    simulator.answering(ManualSimulator::success);

    assertThat(campaign.get().verdict()).isEqualTo(Verdict.DONE);
    assertThat(runs())
        .hasSize(12)
        .allMatch(run -> run.status() == Status.SUCCEEDED)
        .extracting(Run::inputs)
        .doesNotHaveDuplicates();
    assertThat(runs())
        .extracting(Run::criterion)
        .startsWith("initial", "initial", "initial", "initial")
        .endsWith("imse");
    assertThat(
            SavedSnapshot.read(new StudyFolder(dir), "key")
                .orElseThrow()
                .outputs()
                .get(0)
                .fittedOn())
        .isEqualTo(12);
  }

  @Test
  void moreSlotsThanInitialRunsAreAllFilledBeforeAnyResult() throws Exception {
    slots = 9;
    FutureTask<Ended> campaign = start(9);
    for (int i = 0; i < 9; i++) {
      simulator.next();
    }
    assertThat(runs()).extracting(Run::criterion).containsOnly("initial", "space-filling");
    simulator.answering(ManualSimulator::success);
    assertThat(campaign.get().verdict()).isEqualTo(Verdict.DONE);
  }

  @Test
  @Tag("slow")
  void batchesWaitForEachOtherAndRepeatWhateverOrderTheResultsComeIn(@TempDir Path other)
      throws Exception {
    batch = Optional.of(3);
    emulator = EmulatorSettings.AUTO;
    FutureTask<Ended> campaign = start(12);
    for (int round = 1; round <= 4; round++) {
      List<Attempt> out =
          new ArrayList<>(List.of(simulator.next(), simulator.next(), simulator.next()));
      out.sort((a, b) -> b.run() - a.run());
      for (Attempt attempt : out) {
        assertThat(runs()).hasSize(3 * round);
        simulator.release(attempt);
        Awaitility.await().until(() -> runs().get(attempt.run() - 1).status() == Status.SUCCEEDED);
      }
    }
    campaign.get();
    var first = runs().stream().map(Run::inputs).toList();

    dir = other;
    slots = 1;
    simulator = new ManualSimulator().answering(ManualSimulator::success);
    start(12).get();
    assertThat(runs().stream().map(Run::inputs).toList()).isEqualTo(first);
  }

  @Test
  void theTargetEndsTheStudyEarlyAndItStaysEnded() throws Exception {
    target = Optional.of(0.99);
    simulator.answering(ManualSimulator::success);
    assertThat(start(200).get().reason()).contains("Q²");
    int made = runs().size();
    assertThat(made).isBetween(12, 40);

    assertThat(start(200).get().reason()).contains("Q²");
    assertThat(runs()).hasSize(made);
  }

  @Test
  @Tag("slow")
  void theTimeBudgetStartsNoMoreRunsButKeepsThoseThatAreOut() throws Exception {
    time = Optional.of(Duration.ofSeconds(5));
    FutureTask<Ended> campaign = start(100);
    simulator.next();
    Instant over = Instant.now().plus(time.get());
    Awaitility.await().atMost(Duration.ofMinutes(1)).until(() -> Instant.now().isAfter(over));
    simulator.answering(ManualSimulator::success);

    assertThat(campaign.get().reason()).contains("time");
    assertThat(start(100).get().reason()).contains("time");
    assertThat(runs()).hasSize(3).allMatch(run -> run.status() == Status.SUCCEEDED);
  }

  @Test
  void retriesAndVanishedAttemptsDoNotCountAgainstTheBudget() throws Exception {
    retries = 1;
    simulator.answering(
        attempt ->
            attempt.run() == 2 && attempt.number() == 1
                ? new Outcome.Vanished(Instant.now())
                : attempt.run() == 3 || (attempt.run() == 2 && attempt.number() == 2)
                    ? ManualSimulator.failure(attempt)
                    : ManualSimulator.success(attempt));
    start(5).get();

    assertThat(runs()).extracting(Run::attempts).containsExactly(1, 3, 2, 1, 1);
    assertThat(runs())
        .filteredOn(run -> run.status() == Status.FAILED)
        .extracting(Run::errorOutput)
        .containsExactly("attempt 2");
  }

  @Test
  void aFalseStartHaltsTheStudyAndIsNotHeldAgainstItsPoints() throws Exception {
    slots = 1;
    simulator.answering(ManualSimulator::failure);
    assertThat(start(15).get().verdict()).isEqualTo(Verdict.OUTAGE);
    assertThat(runs()).hasSize(5).noneMatch(Run::isInformative);

    simulator.answering(ManualSimulator::success);
    assertThat(start(15).get().verdict()).isEqualTo(Verdict.DONE);
    assertThat(runs()).hasSize(15).extracting(Run::inputs).doesNotHaveDuplicates();
  }

  @Test
  void aSimulatorThatBreaksDownDoesNotBurnTheBudget() throws Exception {
    slots = 1;
    simulator.answering(
        attempt ->
            attempt.run() <= 4
                ? ManualSimulator.success(attempt)
                : ManualSimulator.failure(attempt));
    assertThat(start(500).get().verdict()).isEqualTo(Verdict.OUTAGE);
    assertThat(runs()).hasSize(16).filteredOn(Run::isInformative).hasSize(4);
  }

  @Test
  void aStreakOfFailuresThatEndsTheBudgetIsAnOutage() throws Exception {
    slots = 1;
    simulator.answering(
        attempt ->
            attempt.run() <= 6
                ? ManualSimulator.success(attempt)
                : ManualSimulator.failure(attempt));
    assertThat(start(13).get().verdict()).isEqualTo(Verdict.OUTAGE);
    assertThat(runs()).filteredOn(Run::isInformative).hasSize(6);
  }

  @Test
  void aStopCancelsWhatIsOut() throws Exception {
    FutureTask<Ended> campaign = start(30);
    simulator.release(simulator.next());
    for (int i = 0; i < 3; i++) {
      simulator.next();
    }
    new ControlFiles(new StudyFolder(dir)).stop(true);

    assertThat(campaign.get().verdict()).isEqualTo(Verdict.STOPPED);
    assertThat(runs())
        .extracting(Run::status)
        .containsExactlyInAnyOrder(
            Status.SUCCEEDED, Status.CANCELLED, Status.CANCELLED, Status.CANCELLED);
    assertThat(
            SavedSnapshot.read(new StudyFolder(dir), "key")
                .orElseThrow()
                .outputs()
                .get(0)
                .fittedOn())
        .isOne();
  }

  @Test
  void aFaultOfSondesOwnLeavesTheRunToBeTakenUpAgain() throws Exception {
    slots = 1;
    simulator.answering(
        attempt -> {
          throw new IllegalStateException("the disk is full");
        });
    assertThat(start(2).get()).isEqualTo(new Ended(Verdict.FAULT, "the disk is full"));

    simulator = new ManualSimulator().answering(ManualSimulator::success);
    start(2).get();
    assertThat(runs())
        .hasSize(2)
        .allMatch(run -> run.status() == Status.SUCCEEDED && run.attempts() == 1);
  }

  @Test
  void ioFaultsInStartingOrCancellingARunDoNotEndTheStudy() throws Exception {
    simulator.failingCalls(3);
    FutureTask<Ended> campaign = start(4);
    Attempt cancelled = simulator.next();
    simulator.next();
    simulator.next();
    simulator.failingCalls(1);
    new ControlFiles(new StudyFolder(dir)).cancel(cancelled.run());
    Awaitility.await().until(() -> runs().get(cancelled.run() - 1).status() == Status.CANCELLED);
    simulator.answering(ManualSimulator::success);

    assertThat(campaign.get().verdict()).isEqualTo(Verdict.DONE);
    assertThat(runs())
        .allMatch(run -> run.attempts() == 1)
        .filteredOn(Run::isInformative)
        .hasSize(3);
    assertThat(notices()).containsOnlyOnce("Stale file handle");
  }

  @Test
  @Tag("system")
  void aBrokenCriterionIsReportedAndTheSlotsGoOn() throws Exception {
    criterion =
        new Criterion() {
          @Override
          public String name() {
            return "broken";
          }

          @Override
          public double[] propose(AcquisitionContext context, UniformRandomProvider rng) {
            throw new ArithmeticException("singular");
          }
        };
    simulator.answering(ManualSimulator::success);
    assertThat(start(10).get().verdict()).isEqualTo(Verdict.DONE);
    assertThat(events)
        .filteredOn(CampaignEvent.Notice.class::isInstance)
        .singleElement()
        .asString()
        .contains("singular");
  }

  @Test
  void brokenChainsAreStartedAgainWhileTheSlotsFillSpace() throws Exception {
    AtomicBoolean broken = new AtomicBoolean(true);
    goal = Optional.of(matchThatBreaksWhile(broken));
    FutureTask<Ended> campaign = start(14);
    for (int i = 0; i < 8; i++) {
      simulator.release(simulator.next());
    }
    Awaitility.await().until(() -> runs().size() == 11 && !notices().isEmpty());
    assertThat(runs()).extracting(Run::criterion).contains("space-filling");
    broken.set(false);
    Awaitility.await().atMost(Duration.ofMinutes(1)).until(() -> notices().contains("works again"));
    simulator.answering(ManualSimulator::success);

    assertThat(campaign.get().verdict()).isEqualTo(Verdict.DONE);
    assertThat(notices()).containsOnlyOnce("no chain today");
    assertThat(runs()).extracting(Run::criterion).endsWith("nroy");
  }

  @Test
  void anAnalysisThatNeverWorksCostsNoRunAndEndsAsAFault() throws Exception {
    goal = Optional.of(matchThatBreaksWhile(new AtomicBoolean(true)));
    simulator.answering(ManualSimulator::success);

    assertThat(start(10).get()).isEqualTo(new Ended(Verdict.FAULT, "no chain today"));

    assertThat(runs()).hasSize(10).allMatch(run -> run.status() == Status.SUCCEEDED);
  }

  @Test
  @Tag("slow")
  void aBrokenFitIsReportedAndTheSlotsGoOn() throws Exception {
    KernelFamily broken =
        (KernelFamily)
            Proxy.newProxyInstance(
                KernelFamily.class.getClassLoader(),
                new Class<?>[] {KernelFamily.class},
                (proxy, method, arguments) -> {
                  throw new ArithmeticException("no kernel today");
                });
    emulator = EmulatorSettings.AUTO.withForm(broken, EmulatorSettings.TrendKind.CONSTANT);
    simulator.answering(ManualSimulator::success);

    assertThat(start(8).get().verdict()).isEqualTo(Verdict.DONE);

    assertThat(notices()).containsOnlyOnce("no kernel today");
  }

  @Test
  void manySlotsAreFilledByBatchesOfTheCriterion() throws Exception {
    AtomicInteger largest = new AtomicInteger();
    criterion =
        new Criterion() {
          @Override
          public String name() {
            return "batched";
          }

          @Override
          public double[] propose(AcquisitionContext context, UniformRandomProvider rng) {
            return rng.doubles(2).toArray();
          }

          @Override
          public List<double[]> proposeBatch(
              AcquisitionContext context, int count, UniformRandomProvider rng) {
            largest.accumulateAndGet(count, Math::max);
            return Stream.generate(() -> propose(context, rng)).limit(count).toList();
          }
        };
    slots = 40;
    FutureTask<Ended> campaign = start(120);
    simulator.release(simulator.next());
    Awaitility.await().until(() -> SavedSnapshot.read(new StudyFolder(dir), "key").isPresent());
    simulator.answering(ManualSimulator::success);

    assertThat(campaign.get().verdict()).isEqualTo(Verdict.DONE);
    assertThat(runs()).extracting(Run::inputs).hasSize(120).doesNotHaveDuplicates();
    assertThat(runs().subList(80, 120)).extracting(Run::criterion).containsOnly("batched");
    assertThat(largest).hasValueGreaterThan(1);
  }

  private String notices() {
    return events.stream()
        .filter(CampaignEvent.Notice.class::isInstance)
        .map(Object::toString)
        .collect(Collectors.joining());
  }

  private static Goal matchThatBreaksWhile(AtomicBoolean broken) {
    MatchProblem problem =
        new MatchProblem(
            TestCampaign.SCHEMA.space(),
            List.of(MatchTarget.ofNumber("y", 0, 1, 0.1, 0)),
            3,
            1,
            0,
            List.of(EmulatorSettings.AUTO));
    HistoryMatchGoal match =
        new HistoryMatchGoal(problem, new NroyCriterion(problem), Optional.empty());
    GoalInference inference =
        new GoalInference() {
          @Override
          public Class<? extends Answer> answerType() {
            return match.answerType();
          }

          @Override
          public boolean stands(Answer saved) {
            return match.stands(saved);
          }

          @Override
          public IncrementalTask<Snapshot, Answer> start(
              Snapshot snapshot, Optional<Answer> earlier, Seed seed) {
            if (broken.get()) {
              throw new ArithmeticException("no chain today");
            }
            return match.start(snapshot, earlier, seed);
          }
        };
    return new Goal() {
      @Override
      public Criterion criterion() {
        return match.criterion();
      }

      @Override
      public Optional<String> reached(Snapshot snapshot) {
        return Optional.empty();
      }

      @Override
      public Optional<GoalInference> inference() {
        return Optional.of(inference);
      }
    };
  }

  private FutureTask<Ended> start(int runs) {
    CampaignPlan plan =
        new CampaignPlan(
            TestCampaign.SCHEMA,
            List.of(emulator),
            Stage.of(
                goal.orElse(new EmulationGoal(TestCampaign.SCHEMA.space(), criterion, target))),
            new Budget(runs, Optional.of(4), time),
            slots,
            retries,
            false,
            false,
            batch,
            new Seed(1),
            "key",
            "question");
    StudyFolder folder = StudyFolder.create(dir);
    FutureTask<Ended> task =
        new FutureTask<>(
            () -> {
              try (JournalLease lock = folder.lock();
                  Journal journal = folder.writeJournal(lock)) {
                return Campaign.run(plan, folder, journal, simulator, WorkerPool.NONE, events::add);
              }
            });
    Thread thread = new Thread(task);
    thread.setDaemon(true);
    thread.start();
    return task;
  }

  private List<Run> runs() {
    try (Journal journal = new StudyFolder(dir).readJournal()) {
      return journal.runs();
    }
  }
}
